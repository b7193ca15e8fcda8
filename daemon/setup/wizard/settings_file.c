#include "setup/wizard/settings_file.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/words.h"
#include "config/document.h"
#include "config/groups/product.h"
#include "setup/wizard/splice.h"

enum { STANDARD_I2C_HZ = 100000 };

struct original {
    char *path; /* with symbolic links resolved, so that they stay links */
    bool exists;
    struct file_bytes bytes;
    struct document document;
    bool is_parsed;
};

static void file_bytes_free(struct file_bytes *bytes)
{
    free(bytes->data);
}

static void original_close(struct original *file)
{
    if (file->is_parsed)
        document_close(&file->document);
    file_bytes_free(&file->bytes);
    free(file->path);
}

static int read_bytes(struct original *file)
{
    struct stat status;

    file->exists = stat(file->path, &status) == 0;
    if (!file->exists)
        return errno != ENOENT ? -errno : (file->bytes.data = strdup("")) ? 0 : -ENOMEM;
    if (!S_ISREG(status.st_mode))
        return S_ISDIR(status.st_mode) ? -EISDIR : -EINVAL;
    return file_read(file->path, QUOTA_CONFIG_BYTES, &file->bytes.data, &file->bytes.size);
}

static int refuse_access(const char *path, const char *verb, int error, struct problem *problem)
{
    return problem_set(problem, error, NULL, "%s: cannot be %s: %s%s", path, verb,
                       error == EINVAL ? "it is not a regular file" : strerror(error),
                       error == EACCES || error == EPERM ? ". Run this with sudo" : "");
}

/* Only a syntax error fails this. Wrong settings are accepted, since they may be the ones that
 * --setup is about to replace. */
static int original_open(struct original *file, const char *path, struct problem *problem)
{
    struct settings *unparsed;

    file->path = file_follow_links(path);
    int r = file->path ? read_bytes(file) : -ENOMEM;
    if (r < 0)
        return refuse_access(path, "read", -r, problem);
    file->is_parsed = true;
    if (document_parse(&file->document, file->bytes.data, file->bytes.size, problem) == 0)
        return 0;
    /* settings_parse() fails in the same way, and its message names the file and the line. */
    return settings_parse(&unparsed, file->bytes.data, file->bytes.size, path, problem);
}

static int check_writable(const struct original *file)
{
    char folder[PATH_MAX];
    char *nearest = folder;

    snprintf(folder, sizeof folder, "%s", file->path);
    if (file->exists && access(file->path, W_OK) < 0)
        return -errno;
    while (access(nearest = dirname(nearest), W_OK) < 0)
        if (errno != ENOENT || streq(nearest, "."))
            return -errno;
    return 0;
}

static const char *text_in(json_t *group, const char *key)
{
    return json_string_value(json_object_get(group, key));
}

static void suggest(struct draft *draft, json_t *display)
{
    bool is_oled = strcasecmp(text_in(display, "controller") ?: "", "ws0010") == 0;
    int rom = words_find(rom_names, text_in(display, "rom") ?: "");
    struct problem ignored;
    char size[48];

    snprintf(size, sizeof size, "%.32s%s", text_in(display, "size") ?: "16x2",
             is_oled ? " OLED" : "");
    draft->rom = rom < 0 ? DRAFT_UNSET : rom;
    draft_set_size(draft, text_in(display, "module") ?: size, &ignored);
    draft->linear = draft->size.rows == 1 && json_is_false(json_object_get(display, "split"));
}

static struct old_wiring old_wiring_of(const struct original *file, json_t *group)
{
    CLEANUP(settings_freep) struct settings *settings = NULL;
    struct problem ignored;

    if (settings_parse(&settings, file->bytes.data, file->bytes.size, "", &ignored) < 0 ||
        settings->display.wiring.kind != BUS_I2C)
        return (struct old_wiring){0};

    const struct i2c_wiring *i2c = &settings->display.wiring.i2c;

    struct old_wiring old = {
        .address = i2c->address,
        /* A stated speed outranks sysfs. Keep it only if it is high: that merely costs padding
         * bytes, while one that is too low garbles the display. */
        .speed_hz = i2c->speed_hz > STANDARD_I2C_HZ ? i2c->speed_hz : 0,
        .module = settings->presets.module,
        .pins = i2c->pins,
        .has_contrast = json_object_get(group, "contrast"),
        .without_booster = !settings->display.booster,
        .one_color = i2c->one_color,
        .contrast = (int)settings->display.contrast,
        .light_address = settings->presets.light_address,
    };
    snprintf(old.device, sizeof old.device, "%s", i2c->device);
    return old;
}

int settings_file_prepare(const char *path, struct draft *draft, struct problem *problem)
{
    CLEANUP(original_close) struct original file = {0};

    int r = original_open(&file, path, problem);
    if (r < 0)
        return r;
    r = check_writable(&file);
    if (r < 0)
        return refuse_access(path, "written", -r, problem);

    json_t *display = json_object_get(file.document.json, "display");
    suggest(draft, display);
    draft->old = old_wiring_of(&file, display);
    return 0;
}

static bool is_valid(struct file_bytes bytes, const char *path, struct problem *problem)
{
    CLEANUP(settings_freep) struct settings *settings = NULL;

    return settings_parse(&settings, bytes.data, bytes.size, path, problem) == 0;
}

/* An earlier backup is never replaced. After two runs of --setup, the first backup is the one with
 * the owner's own settings. */
static int back_up(const struct original *file, char backup[PATH_MAX])
{
    struct stat status;

    snprintf(backup, PATH_MAX, "%s.bak", file->path);
    for (unsigned number = 2; lstat(backup, &status) == 0; number++)
        snprintf(backup, PATH_MAX, "%s.bak%u", file->path, number);
    return file_replace_like(backup, file->bytes.data, file->bytes.size, file->path);
}

static bool bytes_equal(struct file_bytes a, struct file_bytes b)
{
    return a.data && b.data && a.size == b.size && memcmp(a.data, b.data, a.size) == 0;
}

static int replace(const struct original *file, struct file_bytes fresh, const char *path,
                   struct dialog *dialog)
{
    char backup[PATH_MAX];

    if (bytes_equal(fresh, file->bytes)) {
        dialog_say(dialog, "%s has this already.", path);
        return 0;
    }
    int r = file->exists ? back_up(file, backup) : file_make_parents(file->path);
    if (r == 0)
        r = file_replace_like(file->path, fresh.data, fresh.size, file->path);
    if (r < 0)
        return refuse_access(path, "written", -r, &dialog->problem);
    dialog_say(dialog, "Saved in %s", path);
    if (file->exists)
        dialog_say(dialog, "The old file is %s", backup);
    return 0;
}

static int save(const struct original *file, const char *settings, const char *path,
                struct dialog *dialog)
{
    struct problem *problem = &dialog->problem, fault, ignored;
    CLEANUP(file_bytes_free) struct file_bytes fresh = {0};

    int r = splice_display(file->bytes, settings, &fresh, problem);
    if (r < 0)
        return problem_set(problem, -r, NULL, "%s: %s", path, problem->detail);

    bool has_fault = !is_valid(fresh, path, &fault);
    if (has_fault && is_valid(file->bytes, path, &ignored))
        return problem_set(problem, EINVAL, NULL, "with that group the file would be wrong: %s",
                           fault.detail);
    r = replace(file, fresh, path, dialog);
    if (r == 0 && has_fault)
        dialog_say(dialog, "lcdd --check still finds fault with it: %s", fault.detail);
    return r;
}

/* The file is read anew, since it may have been edited during the questions. The group is printed
 * first, so that it can be pasted in should the rest fail. */
int settings_file_save(const char *path, const struct draft *draft, struct dialog *dialog)
{
    CLEANUP(original_close) struct original file = {0};
    AUTO_FREE char *settings = draft_text(draft);

    if (!settings)
        return problem_no_memory(&dialog->problem);
    fprintf(dialog->out, "\ndisplay = {\n%s};\n\n", settings);

    int r = original_open(&file, path, &dialog->problem);
    return r < 0 ? r : save(&file, settings, path, dialog);
}
