/* http = { ... } and lcdproc = { ... } */
#include <errno.h>

#include "base/net/address.h"
#include "base/words.h"
#include "config/groups/groups.h"
#include "config/key_roles.h"

static const char *const encoding_names[] = {"auto", "utf-8", "latin-1", "raw", NULL};

static int check_address(const char *text, struct problem *problem)
{
    struct address address;

    return address_parse(&address, text, problem);
}

/* A browser's Origin never has a path, so an entry with one would match nothing. */
static int check_origin(const char *text, struct problem *problem)
{
    const char *host = strstr(text, "://");

    if (streq(text, "*") || (host && host != text && host[3] && !strpbrk(host + 3, "/* ")))
        return 0;
    return problem_set(problem, EINVAL, NULL,
                       "\"%.80s\" is not an origin such as \"https://dash.example.org:8123\", "
                       "with no path or final slash; or \"*\" for any",
                       text);
}

static int check_host(const char *text, struct problem *problem)
{
    if (streq(text, "*") || (text[0] && !strpbrk(text, ":/* ")))
        return 0;
    return problem_set(problem, EINVAL, NULL,
                       "\"%.80s\" is not a host name such as \"lcd.example.org\", with no scheme "
                       "or port; or \"*\" for any",
                       text);
}

#define HTTP(member) .offset = offsetof(struct http_settings, member)

const struct setting http_table[] = {
    {"listen", &type_strings, HTTP(listen), .check = check_address, DEFAULT("127.0.0.1:4478")},
    {"token_file", &type_string_or_off, HTTP(token_file)},
    {"publish_token_file", &type_string_or_off, HTTP(publish_token_file)},
    {"allow_anonymous", &type_boolean, HTTP(allow_anonymous)},
    {"allowed_origins", &type_strings, HTTP(allowed_origins), .check = check_origin},
    {"allowed_hosts", &type_strings, HTTP(allowed_hosts), .check = check_host},
    {"tls_cert_file", &type_string, HTTP(tls_cert_file)},
    {"tls_key_file", &type_string, HTTP(tls_key_file)},
    {0},
};

static int read_menu_key(json_t *item, size_t place UNUSED, void *roles, struct problem *problem)
{
    int index = words_choose(key_role_names, json_string_value(item) ?: "", NULL, problem);

    if (index < 0)
        return index;
    *(unsigned *)roles |= key_role_of(key_role_names[index]);
    return 0;
}

static int read_menu_keys(const struct setting *key UNUSED, json_t *value, void *target,
                          struct problem *problem)
{
    const unsigned *roles = target;

    if (!json_is_array(value))
        return problem_set(problem, EINVAL, NULL,
                           "must be a list, such as [\"Menu\", \"Enter\", \"Up\", \"Down\"]");
    int r = read_each(value, KEY_ROLE_NAME_COUNT, read_menu_key, target, problem);
    if (r < 0 || *roles == ROLE_NONE || key_roles_suffice(*roles))
        return r;
    return problem_set(problem, EINVAL, NULL,
                       "menus need \"Menu\" or \"Escape\", \"Enter\", and \"Up\" or \"Down\"; "
                       "or give [] to turn them off");
}

static const struct setting_type type_menu_keys = {.read = read_menu_keys,
                                                   .size = sizeof(unsigned)};

#define LCDPROC(member) .offset = offsetof(struct lcdproc_settings, member)

const struct setting lcdproc_table[] = {
    {"listen", &type_string, LCDPROC(listen), .check = check_address, DEFAULT("127.0.0.1:13666")},
    {"allow_anonymous", &type_boolean, LCDPROC(allow_anonymous)},
    {"encoding", &type_keyword, LCDPROC(encoding), .words = encoding_names},
    {"menu_keys", &type_menu_keys, LCDPROC(menu_roles)},
    {0},
};

static bool is_beyond_loopback(const char *text)
{
    struct address address;
    struct problem ignored;

    return address_parse(&address, text, &ignored) < 0 || !address_is_loopback(&address);
}

static int default_token_file(struct http_settings *http, struct problem *problem)
{
    const char *folder = getenv("CREDENTIALS_DIRECTORY");

    if (!folder)
        return 0;
    int r = default_string(&http->token_file, problem, "%s/lcdd.token", folder);
    if (r == 0 && access(http->token_file, F_OK) < 0)
        free(TAKE_PTR(http->token_file));
    return r;
}

int http_finish(struct settings *settings, json_t *group, struct problem *problem)
{
    struct http_settings *http = &settings->http;

    if (!http->tls_cert_file != !http->tls_key_file)
        return problem_set(problem, EINVAL, http->tls_key_file ? "tls_cert_file" : "tls_key_file",
                           "is required: TLS needs both tls_cert_file and tls_key_file");
    int r = json_object_get(group, "token_file") ? 0 : default_token_file(http, problem);
    if (r == 0 && http->publish_token_file && !http->token_file)
        return problem_set(problem, EINVAL, "publish_token_file",
                           "needs token_file beside it: without a main token, anyone may do "
                           "anything");
    if (r < 0 || http->token_file || http->allow_anonymous)
        return r;
    for (size_t i = 0; i < http->listen.count; i++)
        if (is_beyond_loopback(http->listen.items[i]))
            return problem_set(problem, EINVAL, "listen",
                               "%s is open to other hosts, so it needs a token. Make one with "
                               "`openssl rand -hex 16 > /etc/lcdd/token`, let only lcdd read it, "
                               "and set token_file = \"/etc/lcdd/token\"; or set allow_anonymous "
                               "= true to let anyone write to the display",
                               http->listen.items[i]);
    return 0;
}

/* If the buttons are too few to operate a menu, keys must come through the API, which has them
 * all. */
static unsigned default_menu_roles(const struct settings *settings)
{
    unsigned roles = ROLE_NONE;

    for (size_t i = 0; i < settings->button_count; i++)
        roles |= key_role_of(settings->buttons[i].key);
    return key_roles_suffice(roles) ? roles : ROLES_ALL;
}

int lcdproc_finish(struct settings *settings, json_t *group, struct problem *problem)
{
    struct lcdproc_settings *lcdproc = &settings->lcdproc;

    lcdproc->enabled = group != NULL;
    if (!json_object_get(group, "menu_keys"))
        lcdproc->menu_roles = default_menu_roles(settings);
    if (lcdproc->allow_anonymous || !is_beyond_loopback(lcdproc->listen))
        return 0;
    return problem_set(problem, EINVAL, "listen",
                       "%s is open to other hosts, and the LCDproc protocol has no passwords; set "
                       "allow_anonymous = true in the lcdproc group to accept that",
                       lcdproc->listen);
}
