#include "panel/key_post.h"

#include <errno.h>
#include <fcntl.h>

struct key_post {
    struct panel *panel;
    const char *const *names;
    int pipe[2];
    sd_event_source *source;
};

static int deliver(UNUSED sd_event_source *source, int fd, UNUSED uint32_t events, void *context)
{
    const struct key_post *post = context;
    unsigned pressed;

    if (read(fd, &pressed, sizeof pressed) != sizeof pressed || !post->panel->on_key)
        return 0;
    for (unsigned key = 0; post->names[key]; key++) {
        if (pressed >> key & 1)
            post->panel->on_key(post->panel->key_context, post->names[key]);
    }
    return 0;
}

void key_post_close(struct key_post *post)
{
    if (!post)
        return;
    sd_event_source_disable_unref(post->source);
    cleanup_close(&post->pipe[0]);
    cleanup_close(&post->pipe[1]);
    free(post);
}
DEFINE_CLEANUP(struct key_post *, key_post_close)

int key_post_open(struct key_post **post, sd_event *loop, struct panel *panel,
                  const char *const *names, struct problem *problem)
{
    CLEANUP(key_post_closep) struct key_post *fresh = malloc(sizeof *fresh);

    if (!fresh)
        return problem_no_memory(problem);
    *fresh = (struct key_post){panel, names, .pipe = {-1, -1}};

    int r = pipe2(fresh->pipe, O_CLOEXEC | O_NONBLOCK) < 0
                ? -errno
                : sd_event_add_io(loop, &fresh->source, fresh->pipe[0], EPOLLIN, deliver, fresh);
    if (r < 0)
        return problem_set(problem, -r, NULL, "cannot listen to the keys: %s", strerror(-r));
    *post = TAKE_PTR(fresh);
    return 0;
}

/* The pipe is full only after thousands of presses that the loop has not looked at. */
void key_post_send(const struct key_post *post, unsigned pressed)
{
    UNUSED ssize_t written = write(post->pipe[1], &pressed, sizeof pressed);
}
