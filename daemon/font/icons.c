#include "font/icons.h"

#include <strings.h>

#include "base/macro.h"
#include "font/font.h"

/* An icon is a name for a character of the font. */
static const struct {
    char name[16];
    uint32_t character;
} icons[] = {
    {"check", U'✓'},
    {"cross", U'✗'},
    {"warning", U'⚠'},
    {"info", U'ℹ'},
    {"bell", U'🔔'},
    {"heart", U'♥'},
    {"heart_open", U'♡'},
    {"star", U'★'},
    {"flag", U'⚑'},
    {"smile", U'☺'},
    {"frown", U'☹'},
    {"up", U'↑'},
    {"down", U'↓'},
    {"left", U'←'},
    {"right", U'→'},
    {"upload", U'📤'},
    {"download", U'📥'},
    {"refresh", U'↻'},
    {"cpu", U'🔲'},
    {"disk", U'💾'},
    {"computer", U'💻'},
    {"network", U'🖧'},
    {"wifi", U'🛜'},
    {"signal", U'📶'},
    {"fan", U'✇'},
    {"gear", U'⚙'},
    {"power", U'⏻'},
    {"plug", U'🔌'},
    {"bolt", U'⚡'},
    {"battery", U'🔋'},
    {"battery_half", U'⬓'},
    {"battery_empty", U'🪫'},
    {"lock", U'🔒'},
    {"unlock", U'🔓'},
    {"key", U'🔑'},
    {"user", U'👤'},
    {"mail", U'✉'},
    {"phone", U'☎'},
    {"home", U'⌂'},
    {"door", U'🚪'},
    {"bulb", U'💡'},
    {"clock", U'⏰'},
    {"calendar", U'📅'},
    {"hourglass", U'⌛'},
    {"thermometer", U'🌡'},
    {"degree", U'°'},
    {"drop", U'💧'},
    {"fire", U'🔥'},
    {"sun", U'☀'},
    {"moon", U'☾'},
    {"cloud", U'☁'},
    {"rain", U'☂'},
    {"snow", U'❄'},
    {"note", U'♪'},
    {"speaker", U'🔊'},
    {"play", U'▶'},
    {"play_reverse", U'◀'},
    {"pause", U'⏸'},
    {"stop", U'■'},
    {"record", U'●'},
    {"forward", U'⏩'},
    {"rewind", U'⏪'},
    {"next", U'⏭'},
    {"previous", U'⏮'},
    {"eject", U'⏏'},
    {"block", U'█'},
    {"checkbox_off", U'□'},
    {"checkbox_on", U'☑'},
    {"checkbox_gray", U'▣'},
    {"pointer_right", U'▸'},
    {"pointer_left", U'◂'},
    {"ellipsis", U'…'},
};

size_t icon_count(void)
{
    return ARRAY_SIZE(icons);
}

struct icon icon_at(size_t index)
{
    uint32_t character = icons[index].character;

    return (struct icon){icons[index].name, character, *font_find(character)};
}

bool icon_find(const char *name, struct icon *icon)
{
    for (size_t i = 0; i < ARRAY_SIZE(icons); i++) {
        if (strcasecmp(name, icons[i].name) == 0) {
            *icon = icon_at(i);
            return true;
        }
    }
    return false;
}
