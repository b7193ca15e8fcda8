#include "api/hooks/markup.h"

#include <ctype.h>
#include <stdint.h>
#include <utf8proc.h>

#include "base/escape.h"
#include "base/words.h"

/* An excerpt collects the start of a text, tidied for a small display: with single spaces, and
 * without empty lines or control characters. What does not fit is cut, with an ellipsis. */
struct excerpt {
    struct extent extent, used;
    char text[LONGEST_EXCERPT * 4 + 1];
    size_t size;
    char gap; /* a space or line end to add before the next character, or 0 */
    bool is_cut;
};

static void append(struct excerpt *excerpt, const char *bytes, size_t size)
{
    excerpt->is_cut |= excerpt->used.characters == excerpt->extent.characters;
    if (excerpt->is_cut)
        return;
    memcpy(excerpt->text + excerpt->size, bytes, size);
    excerpt->size += size;
    excerpt->used.characters++;
}

static void add_visible(struct excerpt *excerpt, const char *bytes, size_t size)
{
    char gap = TAKE(excerpt->gap, 0);

    if (gap && excerpt->size > 0) {
        excerpt->is_cut |= gap == '\n' && ++excerpt->used.lines == excerpt->extent.lines;
        append(excerpt, &gap, 1);
    }
    append(excerpt, bytes, size);
}

/* Adds the first character of `text`, which is UTF-8, and returns what follows it. A terminal's
 * escape sequence counts as one, and is dropped. */
static const char *excerpt_add_first(struct excerpt *excerpt, const char *text)
{
    size_t escape = escape_length(text, SIZE_MAX);
    int32_t character;

    if (escape > 0)
        return text + escape;

    ssize_t size = utf8proc_iterate((const uint8_t *)text, strnlen(text, 4), &character);
    if (size <= 0)
        return text + 1;
    if ((character == '\n' || character == '\r') && excerpt->extent.lines > 1)
        excerpt->gap = '\n';
    else if (strchr(" \t\r\n", *text))
        excerpt->gap = excerpt->gap ?: ' ';
    else if (utf8proc_category(character) != UTF8PROC_CATEGORY_CC)
        add_visible(excerpt, text, size);
    return text + size;
}

static void excerpt_add(struct excerpt *excerpt, const char *text, const char *end)
{
    while (text < end && !excerpt->is_cut)
        text = excerpt_add_first(excerpt, text);
}

static void drop_last_character(struct excerpt *excerpt)
{
    while ((excerpt->text[--excerpt->size] & 0xC0) == 0x80)
        continue;
}

/* The text as a new string; NULL without memory. */
static char *excerpt_finish(struct excerpt *excerpt)
{
    if (excerpt->is_cut && excerpt->used.characters == excerpt->extent.characters)
        drop_last_character(excerpt);
    while (excerpt->size > 0 && strchr(" \n", excerpt->text[excerpt->size - 1]))
        excerpt->size--;
    stpcpy(excerpt->text + excerpt->size, excerpt->is_cut ? "…" : "");
    return strdup(excerpt->text);
}

/* These bound the work, whatever the text. */
enum { LONGEST_READ = 16 * 1024, LONGEST_SPAN = 512, DEEPEST_SPAN = 4 };

/* A stretch of one line. */
struct line_span {
    const char *start, *end;
    unsigned depth;
};

struct stripper {
    struct excerpt excerpt;
    enum markup markup;
};

/* Each reads the construct at `at`, adds its words, and returns what follows; or NULL if there is
 * none, having added nothing. */
typedef const char *construct_reader(struct stripper *stripper, struct line_span span,
                                     const char *at);

static void add_span(struct stripper *stripper, struct line_span span);

static const char *find_near(struct line_span span, const char *from, const char *wanted,
                             size_t size)
{
    return from < span.end ? memmem(from, MIN(span.end - from, LONGEST_SPAN), wanted, size) : NULL;
}

static size_t count_run(struct line_span span, const char *at, const char *characters)
{
    size_t count = 0;

    while (at + count < span.end && count < LONGEST_SPAN && strchr(characters, at[count]))
        count++;
    return count;
}

static bool is_in_word(struct line_span span, const char *at)
{
    return at >= span.start && at < span.end && (isalnum((unsigned char)*at) || *at == '/');
}

static bool follows_word(struct line_span span, const char *at)
{
    return at > span.start && is_in_word(span, at - 1);
}

/* Only a pair around whole words, so that 2*3*4, *.log and disk_space_usage stay. */
static const char *read_emphasis(struct stripper *stripper, struct line_span span, const char *at)
{
    static const char *const marks[] = {
        [MARKUP_UNDECLARED] = "*", [MARKUP_MARKDOWN] = "*_~", [MARKUP_SLACK] = "*_~"};
    size_t size = count_run(span, at, (char[]){*at, '\0'});
    const char *inner = at + size, *close = inner;

    if (!strchr(marks[stripper->markup], *at) || size > 3 || follows_word(span, at) ||
        (at > span.start && at[-1] == *at) || inner == span.end || *inner == ' ')
        return NULL;
    while ((close = find_near(span, close + 1, at, size)) && close - inner < LONGEST_SPAN) {
        const char *after = close + size;
        if (close[-1] != ' ' && !is_in_word(span, after) && (after == span.end || *after != *at)) {
            add_span(stripper, (struct line_span){inner, close, span.depth + 1});
            return after;
        }
    }
    return NULL;
}

static const char *read_entity(struct stripper *stripper, struct line_span span, const char *at)
{
    static const struct {
        char name[7], character;
    } entities[] = {{"&amp;", '&'},  {"&lt;", '<'},    {"&gt;", '>'},
                    {"&quot;", '"'}, {"&apos;", '\''}, {"&nbsp;", ' '}};
    const char *rest = NULL;
    unsigned long character = 0;
    char bytes[5] = "";

    for (size_t i = 0; !rest && i < ARRAY_SIZE(entities); i++) {
        rest = after_prefix(at, entities[i].name);
        character = (unsigned char)entities[i].character;
    }
    if (!rest && at[1] == '#') {
        bool is_hex = tolower((unsigned char)at[2]) == 'x';
        char *end;
        character = strtoul(at + 2 + is_hex, &end, is_hex ? 16 : 10);
        rest = *end == ';' ? end + 1 : NULL;
    }
    if (!rest || rest > span.end || character == 0 || character > 0x10FFFF ||
        !utf8proc_codepoint_valid(character))
        return NULL;
    utf8proc_encode_char(character, (uint8_t *)bytes);
    excerpt_add_first(&stripper->excerpt, bytes);
    return rest;
}

/* Slack wants &, < and > escaped even in code. */
static void add_code(struct stripper *stripper, struct line_span code)
{
    for (const char *at = code.start; at < code.end && !stripper->excerpt.is_cut;) {
        bool may_escape = *at == '&' && stripper->markup == MARKUP_SLACK;
        const char *rest = may_escape ? read_entity(stripper, code, at) : NULL;
        at = rest ?: excerpt_add_first(&stripper->excerpt, at);
    }
}

static const char *read_code(struct stripper *stripper, struct line_span span, const char *at)
{
    size_t size = count_run(span, at, "`");
    const char *close = find_near(span, at + size, at, size);

    if (close)
        add_code(stripper, (struct line_span){at + size, close, span.depth});
    return close ? close + size : size >= 3 ? at + size : NULL;
}

static bool is_url(const char *text)
{
    size_t scheme = strspn(text, "abcdefghijklmnopqrstuvwxyz");

    return (scheme > 0 && after_prefix(text + scheme, "://")) || after_prefix(text, "mailto:");
}

/* [label](url), or the same after a ! for an image. */
static const char *read_link(struct stripper *stripper, struct line_span span, const char *at)
{
    const char *open = at + (*at == '!');
    const char *close = *open == '[' ? find_near(span, open, "]", 1) : NULL;

    if (!close || close[1] != '(' || (stripper->markup != MARKUP_MARKDOWN && !is_url(close + 2)))
        return NULL;

    const char *end = memchr(close, ')', span.end - close);
    if (end)
        add_span(stripper, (struct line_span){open + 1, close, span.depth + 1});
    return end ? end + 1 : NULL;
}

/* Only known elements, so that <none> and a <b stay. */
static const char *read_element(struct stripper *stripper, struct line_span span, const char *at)
{
    static const char *const inlines[] = {"a", "b",    "code", "em",     "font", "i",
                                          "s", "span", "u",    "strong", NULL};
    static const char *const blocks[] = {"br", "p",  "div", "pre", "ul", "ol", "li",
                                         "h1", "h2", "h3",  "h4",  "hr", NULL};
    const char *close = find_near(span, at, ">", 1);
    char name[8] = "";
    size_t length = 0;

    for (at += 1 + (at[1] == '/'); length < sizeof name - 1 && isalnum((unsigned char)*at); at++)
        name[length++] = *at;
    if (!close || at > close ||
        !(at + strspn(at, " /") == close || (*at == ' ' && memchr(at, '=', close - at))))
        return NULL;
    if (words_find(blocks, name) >= 0)
        excerpt_add_first(&stripper->excerpt, "\n");
    else if (words_find(inlines, name) < 0)
        return NULL;
    return close + 1;
}

/* <url>, and Slack's <url|label>, <#channel|label> and <!here>. */
static const char *read_reference(struct stripper *stripper, struct line_span span, const char *at)
{
    const char *target = at + 1, *close = memchr(at, '>', span.end - at);
    bool is_mention = stripper->markup == MARKUP_SLACK && close && strchr("!@#", *target);

    if (!close || !(is_mention || is_url(target)))
        return read_element(stripper, span, at);

    const char *bar = memchr(target, '|', close - target);
    if (bar)
        add_span(stripper, (struct line_span){bar + 1, close, span.depth + 1});
    else if (!is_mention)
        add_code(stripper, (struct line_span){target, close, span.depth});
    return close + 1;
}

/* Standing alone, so that 10:30:00 and fe80::dead:beef stay. */
static const char *read_emoji(struct stripper *stripper, struct line_span span, const char *at)
{
    const char *rest = at;

    if (stripper->markup != MARKUP_SLACK || (at > span.start && at[-1] == ':') ||
        follows_word(span, at))
        return NULL;
    while (rest < span.end && *rest == ':') {
        size_t length = count_run(span, rest + 1, "abcdefghijklmnopqrstuvwxyz0123456789_+-");
        if (length == 0 || rest + length + 1 == span.end || rest[length + 1] != ':')
            break;
        rest += length + 2;
    }
    return rest > at && !is_in_word(span, rest) ? rest : NULL;
}

static const char *read_escape(struct stripper *stripper, struct line_span span, const char *at)
{
    if (stripper->markup != MARKUP_MARKDOWN || at + 1 == span.end || !ispunct((unsigned char)at[1]))
        return NULL;
    return excerpt_add_first(&stripper->excerpt, at + 1);
}

static void add_span(struct stripper *stripper, struct line_span span)
{
    static construct_reader *const readers[UINT8_MAX + 1] = {
        ['*'] = read_emphasis,  ['_'] = read_emphasis, ['~'] = read_emphasis, ['&'] = read_entity,
        ['`'] = read_code,      ['['] = read_link,     ['!'] = read_link,     [':'] = read_emoji,
        ['<'] = read_reference, ['\\'] = read_escape,
    };

    for (const char *at = span.start; at < span.end && !stripper->excerpt.is_cut;) {
        construct_reader *read = span.depth < DEEPEST_SPAN ? readers[(uint8_t)*at] : NULL;
        const char *rest = read ? read(stripper, span, at) : NULL;
        at = rest ?: excerpt_add_first(&stripper->excerpt, at);
    }
}

/* Passes over what makes the line a heading, a quote or a rule, and gives every list one bullet. */
static const char *read_line_start(struct stripper *stripper, struct line_span line)
{
    const char *at = line.start;
    size_t hashes = count_run(line, at, "#"), rule = count_run(line, at, "-=*_");

    if (rule >= 3 && at + rule == line.end)
        return line.end;
    if (hashes > 0 && at[hashes] == ' ')
        return at + hashes;
    if (after_prefix(at, "* ")) {
        excerpt_add_first(&stripper->excerpt, "-");
        return at + 1;
    }
    return stripper->markup != MARKUP_UNDECLARED && after_prefix(at, "> ") ? at + 1 : at;
}

/* ``` alone, or with the name of a language. */
static bool is_fence(struct line_span line)
{
    const char *rest = after_prefix(line.start, "```");

    return rest && rest + count_run(line, rest, "`abcdefghijklmnopqrstuvwxyz ") == line.end &&
           !memchr(rest + 1, '`', line.end > rest ? line.end - rest - 1 : 0);
}

static void add_lines(struct stripper *stripper, const char *text)
{
    bool is_code = false;

    while (*text && !stripper->excerpt.is_cut) {
        text += strspn(text, " \t");
        struct line_span line = {.start = text, .end = text + strcspn(text, "\r\n")};

        if (stripper->markup != MARKUP_SLACK && is_fence(line))
            is_code = !is_code;
        else if (is_code)
            add_code(stripper, line);
        else
            add_span(stripper, (struct line_span){read_line_start(stripper, line), line.end, 0});
        text = *line.end ? excerpt_add_first(&stripper->excerpt, line.end) : line.end;
    }
}

char *markup_strip(const char *text, enum markup markup, struct extent extent)
{
    struct stripper stripper = {.excerpt.extent = extent, .markup = markup};
    AUTO_FREE char *start = strndup(text ?: "", LONGEST_READ);

    if (!start)
        return NULL;
    if (markup == MARKUP_NONE)
        excerpt_add(&stripper.excerpt, start, start + strlen(start));
    else
        add_lines(&stripper, start);
    return excerpt_finish(&stripper.excerpt);
}
