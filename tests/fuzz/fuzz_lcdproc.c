/* LCDproc's tokenizer, commands and painting. The input is a byte each for the size and the
 * encoding, and then what two clients send, who take turns at each form feed. */
#include "api/lcdproc/keys.h"
#include "api/lcdproc/screen.h"
#include "api/lcdproc/session.h"
#include "api/lcdproc/widget.h"
#include "base/words.h"
#include "config/key_roles.h"
#include "support.h"

enum { MOST_TURNS = 8, FRAMES_A_TURN = 2 };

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

static usec_t take_turn(struct client *client, struct input sent, usec_t now)
{
    struct clients *clients = client->clients;

    session_feed(client, (const char *)sent.data, sent.size);
    for (int i = 0; i < FRAMES_A_TURN; i++) {
        usec_t next_change = require_composable(clients->content, now);
        now = MIN(next_change, now + USEC_PER_SEC) + sent.size % 32 * TICK_USEC;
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
    }
    return 0;
}
