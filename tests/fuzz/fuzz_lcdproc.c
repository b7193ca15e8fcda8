/* LCDproc's tokenizer, commands, menus and painting. The input is a byte each for the size and the
 * encoding, and then what two clients send, who take turns at each form feed. After a vertical tab,
 * the rest of a turn is keys, a byte each. */
#include "base/words.h"
#include "config/key_roles.h"
#include "lcdproc/keys.h"
#include "lcdproc/menu/menu_paint.h"
#include "lcdproc/protocol/session.h"
#include "lcdproc/screen.h"
#include "lcdproc/widgets/widget.h"
#include "support.h"

enum { MOST_TURNS = 8, FRAMES_A_TURN = 2, MOST_KEYS_A_TURN = 200 };

static void ignore_output(UNUSED void *context)
{
}

/* Whole lines only, so that a client can count them. */
static void read_output(struct client *client)
{
    const struct buffer *output = &client->output;

    if (output->size == 0)
        return;
    REQUIRE(output->data[output->size - 1] == '\n');
    REQUIRE(strlen(output->data) == output->size && !strchr(output->data, '\r'));
    client_take_output(client, output->size / 2);
    client_take_output(client, output->size);
}

static void require_all_counted(const struct clients *clients)
{
    const struct client *client;
    const struct client_screen *screen;
    size_t bytes = 0, count = 0;

    LIST_FOREACH (client, &clients->all, link) {
        LIST_FOREACH (screen, &client->screens, link) {
            struct problem problem;

            REQUIRE(name_check(screen->page_name, NULL, &problem) == 0);
            REQUIRE(screen->is_visible == (screen == screen_showing(clients)));
            bytes += widget_bytes(&screen->canvas);
            count++;
        }
    }
    REQUIRE(bytes == content_bytes(clients->content) &&
            count == content_pages(clients->content)->count);
}

static void require_sound_menus(const struct clients *clients)
{
    const struct menus *menus = &clients->menus;
    const struct menu_item *root;
    struct frame frame = {.size = menus->size};
    struct ticks ticks = ticks_at(0);
    size_t bytes = 0;

    TAILQ_FOREACH (root, &menus->top.children, link) {
        REQUIRE(!TAILQ_EMPTY(&root->children));
        bytes += item_bytes(root);
    }
    REQUIRE(bytes == menus->bytes);
    REQUIRE(item_opens(menus->main) && (!menus->open || item_opens(menus->open)));
    REQUIRE(!menus->open == !scheduler_menu(content_scheduler(clients->content)));
    menus_paint(menus, &ticks, &frame);
    REQUIRE(frame.switches.cursor.col < frame.size.cols &&
            frame.switches.cursor.row < frame.size.rows);
}

/* The first letter of a menu's key stands for it. '!' leaves the menus only three keys, or back. */
static void press_keys(struct clients *clients, struct input keys)
{
    static const char initials[] = "MEUDLR";

    for (size_t i = 0; i < MIN(keys.size, MOST_KEYS_A_TURN); i++) {
        const char typed[] = {(char)keys.data[i], '\0'};
        size_t role = strcspn(initials, typed);

        if (typed[0] == '!')
            clients->menus.roles ^= ROLE_UP | ROLE_LEFT | ROLE_RIGHT;
        keys_deliver(clients, initials[role] ? key_role_names[role] : typed, true);
        require_sound_menus(clients);
    }
}

static usec_t take_turn(struct client *client, struct input sent, usec_t now)
{
    struct clients *clients = client->clients;
    struct input commands = input_take(&sent, "\v");

    session_feed(client, (const char *)commands.data, commands.size);
    require_sound_menus(clients);
    press_keys(clients, sent);
    for (int i = 0; i < FRAMES_A_TURN; i++) {
        usec_t next_change = require_composable(clients->content, now);
        now = MIN(next_change, now + USEC_PER_SEC) + commands.size % 32 * TICK_USEC;
    }
    keys_deliver(clients, "Up", true);
    read_output(client);
    require_all_counted(clients);
    return now;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct input input = {data, size};
    CLEANUP(content_freep) struct content *content = fuzz_content_new(input_take_size(&input));
    const struct lcdproc_settings settings = {
        .encoding = input_take_choice(&input, LCDPROC_RAW + 1), .menu_roles = ROLES_ALL};
    struct clients clients;
    struct client pair[2];
    usec_t now = clock_now() + 3600 * USEC_PER_SEC; /* so that it stays ahead of the real clock */

    clients_init(&clients, fuzz_loop(), content, &settings);
    for (size_t i = 0; i < ARRAY_SIZE(pair); i++)
        client_init(&pair[i], &clients, ignore_output, NULL);
    for (size_t turn = 0; turn < MOST_TURNS && input.size > 0; turn++)
        now = take_turn(&pair[turn % 2], input_take(&input, "\f"), now);
    for (size_t i = 0; i < ARRAY_SIZE(pair); i++) {
        session_end(&pair[i]);
        require_all_counted(&clients);
        require_sound_menus(&clients);
    }
    return 0;
}
