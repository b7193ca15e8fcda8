#include "lcdproc/menu/editor.h"

#include <arpa/inet.h>
#include <stdbool.h>
#include <stdio.h>
#include <utf8proc.h>

#include "base/macro.h"
#include "lcdproc/text.h"

enum { IP_TEXT_SIZE = 40, MOST_GROUPS = 8 };

static const struct ip_version {
    int groups, digits, base, most;
    char separator;
} versions[] = {{4, 3, 10, 0xFF, '.'}, {MOST_GROUPS, 4, 16, 0xFFFF, ':'}};

/* Not inet_pton(), which refuses the padding. */
static bool read_groups(long groups[MOST_GROUPS], const char *text,
                        const struct ip_version *version)
{
    for (int i = 0; i < version->groups; i++) {
        char *end;

        groups[i] = strtol(text, &end, version->base);
        if (end == text || (i + 1 < version->groups && *end != version->separator))
            return false;
        text = end + 1;
    }
    return true;
}

static bool are_in_range(const long groups[MOST_GROUPS], const struct ip_version *version)
{
    for (int i = 0; i < version->groups; i++)
        if (groups[i] < 0 || groups[i] > version->most)
            return false;
    return true;
}

static void write_groups(char *text, const long groups[MOST_GROUPS],
                         const struct ip_version *version, int digits)
{
    for (int i = 0; i < version->groups; i++) {
        if (i > 0)
            *text++ = version->separator;
        text += sprintf(text, version->base == 16 ? "%0*lx" : "%0*ld", digits, groups[i]);
    }
}

/* An address as its editor shows it, with every group at its full width: 010.000.000.001. What is
 * not an address of that version becomes zeros. */
static void ip_pad(char padded[IP_TEXT_SIZE], const char *address, bool is_v6)
{
    const struct ip_version *version = &versions[is_v6];
    long groups[MOST_GROUPS] = {0};
    uint16_t words[MOST_GROUPS];

    if (is_v6 && inet_pton(AF_INET6, address, words) == 1) {
        for (int i = 0; i < MOST_GROUPS; i++)
            groups[i] = ntohs(words[i]);
    } else if (!read_groups(groups, address, version) || !are_in_range(groups, version)) {
        memset(groups, 0, sizeof groups);
    }
    write_groups(padded, groups, version, version->digits);
}

/* Adds (1) or subtracts (-1) one in that digit. Its group wraps around at either end. */
static void ip_step(char padded[IP_TEXT_SIZE], int place, int direction, bool is_v6)
{
    const struct ip_version *version = &versions[is_v6];
    long groups[MOST_GROUPS] = {0}, *group = &groups[place / (version->digits + 1)];
    long weight = direction;

    read_groups(groups, padded, version);
    for (int digit = place % (version->digits + 1); digit < version->digits - 1; digit++)
        weight *= version->base;
    *group += weight;
    if (*group < 0 || (*group > version->most && direction > 0))
        *group = direction > 0 ? 0 : version->most;
    write_groups(padded, groups, version, version->digits);
}

/* Takes the padding out. False if a group is too large. */
static bool ip_unpad(char padded[IP_TEXT_SIZE], bool is_v6)
{
    const struct ip_version *version = &versions[is_v6];
    long groups[MOST_GROUPS] = {0};

    if (!read_groups(groups, padded, version) || !are_in_range(groups, version))
        return false;
    write_groups(padded, groups, version, 1);
    return true;
}

enum { BLANK = 0, ALPHABET_SIZE = 26 + 26 + 10 + QUOTA_ROW_CHARACTERS };

/* The characters that Up and Down cycle through at one place. */
struct alphabet {
    uint32_t at[ALPHABET_SIZE];
    int count;
};

static bool has_sign(const struct menu_item *item)
{
    return item->type == ITEM_NUMERIC && item->least < 0;
}

static int format_number(char *text, size_t size, const struct menu_item *item, int number)
{
    return snprintf(text, size, has_sign(item) ? "%+d" : "%d", number);
}

static int most_places(const struct editor *editor)
{
    const struct menu_item *item = editor->item;

    if (item->type != ITEM_NUMERIC)
        return item->type == ITEM_ALPHA ? item->most : editor->length;
    return MAX(format_number(NULL, 0, item, item->least), format_number(NULL, 0, item, item->most));
}

static void set_text(struct editor *editor, const char *text)
{
    for (editor->length = 0; *text && editor->length < EDITOR_MOST_PLACES;)
        editor->places[editor->length++] = text_take(&text);
}

static void get_text(const struct editor *editor, char *text)
{
    for (int i = 0; i < editor->length; i++)
        text += utf8proc_encode_char((int32_t)editor->places[i], (uint8_t *)text);
    *text = '\0';
}

static void move_to(struct editor *editor, int place)
{
    editor->cursor = place;
    editor->uncut_length = 0;
}

void editor_start(struct editor *editor, const struct menu_item *item)
{
    const char *value = item_string(item, STRING_VALUE);
    char text[IP_TEXT_SIZE];

    editor->item = item;
    move_to(editor, 0);
    editor->error = NULL;
    if (item->type == ITEM_NUMERIC)
        format_number(text, sizeof text, item, item->value);
    else if (item->type == ITEM_IP)
        ip_pad(text, value, item->is_v6);
    set_text(editor, item->type == ITEM_ALPHA ? value : text);
}

static int alphabet_find(const struct alphabet *alphabet, uint32_t character)
{
    for (int i = 0; i < alphabet->count; i++)
        if (alphabet->at[i] == character)
            return i;
    return -1;
}

/* Duplicates are skipped, or Up could never get past one. */
static void alphabet_add(struct alphabet *alphabet, const char *characters)
{
    while (*characters) {
        uint32_t character = text_take(&characters);

        if (alphabet_find(alphabet, character) < 0 && alphabet->count < ALPHABET_SIZE)
            alphabet->at[alphabet->count++] = character;
    }
}

static void alphabet_at_cursor(struct alphabet *alphabet, const struct editor *editor)
{
    const struct menu_item *item = editor->item;
    const char *digits = "0123456789";

    alphabet->count = 0;
    if (item->type != ITEM_ALPHA) {
        alphabet_add(alphabet, has_sign(item) && editor->cursor == 0 ? "+-" : digits);
        alphabet_add(alphabet, item->is_v6 ? "abcdef" : "");
        return;
    }
    alphabet_add(alphabet, item->allows_capitals ? "ABCDEFGHIJKLMNOPQRSTUVWXYZ" : "");
    alphabet_add(alphabet, item->allows_small_letters ? "abcdefghijklmnopqrstuvwxyz" : "");
    alphabet_add(alphabet, item->allows_digits ? digits : "");
    alphabet_add(alphabet, item_string(item, STRING_EXTRA));
}

static bool fail(struct editor *editor, const char *error)
{
    editor->error = error;
    return false;
}

static bool start_over(struct editor *editor, const char *error)
{
    move_to(editor, 0);
    return fail(editor, error);
}

/* A blank ends the text there. */
static bool put(struct editor *editor, uint32_t character)
{
    if (editor->cursor >= most_places(editor))
        return start_over(editor, "Too long");
    editor->places[editor->cursor] = character;
    editor->uncut_length = MAX(editor->uncut_length, MAX(editor->length, editor->cursor + 1));
    editor->length = character == BLANK ? editor->cursor : editor->uncut_length;
    return true;
}

static void step_address(struct editor *editor, int direction)
{
    char text[IP_TEXT_SIZE];

    get_text(editor, text);
    ip_step(text, editor->cursor, direction, editor->item->is_v6);
    set_text(editor, text);
}

void editor_step(struct editor *editor, int direction)
{
    struct alphabet alphabet;

    if (editor->item->type == ITEM_IP) {
        step_address(editor, direction);
        return;
    }
    alphabet_at_cursor(&alphabet, editor);

    /* The blank follows the last character, and one that is not allowed counts as the blank. */
    bool is_sign = has_sign(editor->item) && editor->cursor == 0;
    int states = alphabet.count + !is_sign;
    int index = editor->cursor < editor->length
                    ? alphabet_find(&alphabet, editor->places[editor->cursor])
                    : -1;

    index = ((index < 0 ? alphabet.count : index) + direction + states) % states;
    put(editor, index < alphabet.count ? alphabet.at[index] : BLANK);
}

void editor_type(struct editor *editor, uint32_t character)
{
    struct alphabet alphabet;

    if (editor->item->is_v6)
        character = (uint32_t)utf8proc_tolower((int32_t)character);
    alphabet_at_cursor(&alphabet, editor);
    if (alphabet_find(&alphabet, character) < 0)
        return;
    editor->uncut_length = 0;
    if (put(editor, character))
        editor_advance(editor);
}

static bool is_on_separator(const struct editor *editor)
{
    return editor->item->type == ITEM_IP &&
           (editor->places[editor->cursor] == '.' || editor->places[editor->cursor] == ':');
}

void editor_move_left(struct editor *editor)
{
    move_to(editor, MAX(editor->cursor - 1, 0));
    editor->cursor -= is_on_separator(editor);
}

void editor_move_right(struct editor *editor)
{
    if (editor->item->type != ITEM_ALPHA || editor->cursor + 1 < most_places(editor))
        editor_advance(editor);
}

bool editor_advance(struct editor *editor)
{
    /* An address has no blank after it. */
    if (editor->cursor >= editor->length - (editor->item->type == ITEM_IP))
        return false;
    move_to(editor, editor->cursor + 1);
    editor->cursor += is_on_separator(editor);
    return true;
}

static bool finish_number(struct editor *editor, char *value)
{
    char *end;
    long long number = strtoll(value, &end, 10);

    if (end == value || number < editor->item->least || number > editor->item->most)
        return start_over(editor, "Out of range");
    snprintf(value, EDITOR_TEXT_SIZE, "%lld", number);
    return true;
}

bool editor_finish(struct editor *editor, char value[EDITOR_TEXT_SIZE])
{
    const struct menu_item *item = editor->item;

    get_text(editor, value);
    if (item->type == ITEM_NUMERIC)
        return finish_number(editor, value);
    if (item->type == ITEM_IP)
        return ip_unpad(value, item->is_v6) || fail(editor, "Invalid Address");
    return editor->length >= item->least || fail(editor, "Too short");
}
