/* Keeps a page at the last lines of standard input. Input is read as fast as it comes, also while
 * lcdd is away, so the writer is not held up; only the newest lines are ever sent. */
#include <poll.h>

#include "base/clock.h"
#include "base/words.h"
#include "ctl/command.h"
#include "ctl/print.h"
#include "ctl/tail.h"

/* The glass could not show changes that came faster. */
#define SEND_INTERVAL (200 * USEC_PER_MSEC)
#define RETRY_INTERVAL (500 * USEC_PER_MSEC)
/* Long enough for a restart, once there is no more input to wait for. */
#define PATIENCE_AT_END (5 * USEC_PER_SEC)

struct follower {
    const struct invocation *call;
    struct tail tail;
    size_t rows;
    bool has_news, is_cut_off;
    usec_t next_send, input_end;
};

/* A preview checks the options before any input has come, and tells the panel's height. */
static int learn_rows(struct follower *follower)
{
    const struct invocation *call = follower->call;
    json_auto_t *blank = json_pack("[s]", "");
    json_auto_t *page = invocation_page(call, blank);
    int r = client_request(call->client, "POST", "/v1/preview", page, call->problem);

    if (r == 0)
        follower->rows = json_integer_value(json_object_get(client_reply(call->client), "rows"));
    if (r == 0 && call->options->big)
        follower->rows = MAX(follower->rows / 2, 1);
    return r;
}

static int send_page(struct follower *follower)
{
    const struct invocation *call = follower->call;
    int r = follower->is_cut_off ? learn_rows(follower) : 0;
    json_auto_t *rows = tail_rows(&follower->tail, follower->rows);
    json_auto_t *page = invocation_page(call, rows);

    return r < 0 ? r : invocation_request(call, "PUT", "/v1/pages/NAME", call->operands[0], page);
}

static int send_news(struct follower *follower)
{
    int r = send_page(follower);
    bool will_retry =
        r == -FAILED_UNREACHABLE && clock_now() < usec_add(follower->input_end, PATIENCE_AT_END);

    if (will_retry && !follower->is_cut_off)
        print_notice("lcdd has gone; waiting for it");
    if (r == 0 && follower->is_cut_off)
        print_notice("lcdd is back");
    follower->has_news = follower->is_cut_off = will_retry;
    follower->next_send = clock_now() + (will_retry ? RETRY_INTERVAL : SEND_INTERVAL);
    return will_retry ? 0 : r;
}

/* Waits for input, or until news is due to be sent. */
static int read_input(struct follower *follower)
{
    struct pollfd input = {follower->input_end == USEC_NEVER ? STDIN_FILENO : -1, POLLIN, 0};
    int due_in_ms = (int)(usec_sub(follower->next_send, clock_now()) / USEC_PER_MSEC) + 1;
    char bytes[64 * 1024];

    if (poll(&input, 1, follower->has_news ? due_in_ms : -1) <= 0)
        return 0;

    ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
    if (count < 0 && errno != EAGAIN && errno != EINTR)
        return problem_set(follower->call->problem, EIO, NULL, "cannot read standard input: %s",
                           strerror(errno));
    if (count > 0)
        follower->has_news |= tail_add(&follower->tail, bytes, count);
    if (count == 0) {
        follower->has_news |= tail_end(&follower->tail);
        follower->input_end = clock_now();
    }
    return 0;
}

int command_follow(const struct invocation *call)
{
    struct follower follower = {call, .input_end = USEC_NEVER};

    if (name_check(call->operands[0], "name", call->problem) < 0)
        return -FAILED_USAGE;

    int r = learn_rows(&follower);
    if (r == 0)
        invocation_print_warnings(call);
    while (r == 0 && (follower.has_news || follower.input_end == USEC_NEVER)) {
        r = read_input(&follower);
        if (r == 0 && follower.has_news && clock_now() >= follower.next_send)
            r = send_news(&follower);
    }
    return r;
}
