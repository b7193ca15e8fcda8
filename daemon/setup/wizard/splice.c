#include "setup/wizard/splice.h"

#include <errno.h>
#include <stdio.h>

#include "base/decode.h"
#include "config/document.h"
#include "config/prescan.h"

static const char *const kept_keys[] = {"heal_interval", "farewell"};

/* The file is not decoded, since it could not be encoded back to the same bytes. Its syntax is all
 * ASCII, so it is searched in an outline: one character for each code unit, with a space for
 * whatever is not ASCII. */
struct splice {
    const char *bytes;
    struct code_unit unit;
    char *outline;
    const char *line_end;
    FILE *out;
};

static char ascii_at(const struct splice *splice, size_t index)
{
    const unsigned char *unit = (const unsigned char *)splice->bytes + index * splice->unit.size;
    unsigned char ascii = unit[splice->unit.ascii_at];

    for (size_t i = 0; i < splice->unit.size; i++)
        if (i != splice->unit.ascii_at && unit[i] != 0)
            return ' ';
    return ascii > 0 && ascii < 0x80 ? (char)ascii : ' ';
}

static void draw_outline(struct splice *splice, size_t length)
{
    char *outline = splice->outline;

    for (size_t i = 0; i < length; i++)
        outline[i] = ascii_at(splice, i);
    outline[length] = '\0';

    const char *first = outline + strcspn(outline, "\r\n");
    splice->line_end = *first != '\r' ? "\n" : first[1] == '\n' ? "\r\n" : "\r";
    for (char *at = outline; (at = strchr(at, '\r'));)
        *at = '\n';
}

static void put_ascii(const struct splice *splice, char ascii)
{
    for (size_t i = 0; i < splice->unit.size; i++)
        fputc(i == splice->unit.ascii_at ? ascii : 0, splice->out);
}

static void put_text(const struct splice *splice, const char *text)
{
    for (; *text; text++) {
        if (*text != '\n')
            put_ascii(splice, *text);
        for (const char *end = splice->line_end; *text == '\n' && *end; end++)
            put_ascii(splice, *end);
    }
}

static void copy(const struct splice *splice, size_t from, size_t until)
{
    fwrite(splice->bytes + from * splice->unit.size, splice->unit.size, until - from, splice->out);
}

/* Copies a setting of the old group, with the comment that follows it on its line. */
static void copy_kept(const struct splice *splice, const char *key)
{
    struct text_span span;
    char path[32];

    snprintf(path, sizeof path, "display.%s", key);
    if (prescan_locate(splice->outline, path, &span) < 0)
        return;

    const char *next = splice->outline + span.until;
    next += strspn(next, " \t");
    if (*next == '#' || after_prefix(next, "//"))
        span.until = next + strcspn(next, "\n") - splice->outline;
    put_text(splice, "  ");
    copy(splice, span.from, span.until);
    put_text(splice, "\n");
}

static void write_file(const struct splice *splice, const char *settings)
{
    size_t length = strlen(splice->outline);
    struct text_span span = {length, length};
    bool is_new = prescan_locate(splice->outline, "display", &span) < 0;

    copy(splice, 0, span.from);
    if (is_new && length > 0)
        put_text(splice, splice->outline[length - 1] == '\n' ? "\n" : "\n\n");
    put_text(splice, "display = {\n");
    put_text(splice, settings);
    for (size_t i = 0; i < ARRAY_SIZE(kept_keys); i++)
        copy_kept(splice, kept_keys[i]);
    put_text(splice, is_new ? "};\n" : "};");
    copy(splice, span.until, length);
}

/* The file's settings without those that the splice replaces. NULL if it cannot be parsed. */
static json_t *lasting_part(struct file_bytes file)
{
    struct document document;
    struct problem ignored;
    json_t *part = NULL;

    if (document_parse(&document, file.data, file.size, &ignored) == 0) {
        json_t *display = json_object_get(document.json, "display"), *kept = json_object();

        for (size_t i = 0; i < ARRAY_SIZE(kept_keys); i++)
            json_object_set(kept, kept_keys[i], json_object_get(display, kept_keys[i]));
        part = json_incref(document.json);
        json_object_set_new(part, "display", kept);
    }
    document_close(&document);
    return part;
}

/* The file's encoding is guessed from its bytes, so removing a comment can change the guess. */
static bool rest_reads_the_same(struct file_bytes old, struct file_bytes fresh)
{
    json_auto_t *before = lasting_part(old), *after = lasting_part(fresh);

    return json_equal(before, after);
}

int splice_display(struct file_bytes old, const char *settings, struct file_bytes *fresh,
                   struct problem *problem)
{
    AUTO_FREE char *outline = malloc(old.size + 1);
    AUTO_FREE char *written = NULL;
    struct splice splice = {old.data, decode_code_unit(old.data, old.size), outline, NULL, NULL};
    size_t size;

    if (!outline || !(splice.out = open_memstream(&written, &size)))
        return problem_no_memory(problem);
    draw_outline(&splice, old.size / splice.unit.size);
    write_file(&splice, settings);
    if (fclose(splice.out) != 0)
        return problem_no_memory(problem);
    if (!rest_reads_the_same(old, (struct file_bytes){written, size}))
        return problem_set(problem, EILSEQ, NULL,
                           "its other settings would read differently, since it mixes encodings "
                           "or holds stray bytes. Save it as UTF-8");
    *fresh = (struct file_bytes){TAKE_PTR(written), size};
    return 0;
}
