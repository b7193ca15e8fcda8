/* When the state file is written, in model time. */
#include <errno.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "base/log.h"
#include "state/state.h"
#include "support/model_time.h"
#include "support/timeline.h"

struct rig {
    struct timeline timeline;
    struct state *state;
    char folder[32], path[64];
};

static atomic_uint attempts;
static atomic_int disk_error;
static atomic_bool disk_is_stalled;

/* In place of the C library's. Each save syncs one file, and then its folder. */
int fsync(int fd)
{
    struct stat status;

    attempts += fstat(fd, &status) == 0 && S_ISREG(status.st_mode);
    while (disk_is_stalled)
        usleep(1000);
    errno = disk_error;
    return disk_error ? -1 : 0;
}

static void start(struct rig *rig, double interval)
{
    timeline_init(&rig->timeline);
    rig->timeline.now = model_now;
    assert_int_equal(state_open(&rig->state, rig->timeline.loop, rig->timeline.content, rig->path,
                                SECONDS(interval)),
                     0);
}

static void stop(struct rig *rig)
{
    state_close(TAKE_PTR(rig->state));
    timeline_clear(&rig->timeline);
}

static void rig_open(struct rig *rig, double interval)
{
    assert_non_null(mkdtemp(rig->folder));
    snprintf(rig->path, sizeof rig->path, "%s/state.json", rig->folder);
    attempts = 0;
    disk_error = 0;
    log_mute(true);
    start(rig, interval);
}

static void rig_close(struct rig *rig)
{
    stop(rig);
    unlink(rig->path);
    rmdir(rig->folder);
}

#define RIG(name, interval)                                                                        \
    CLEANUP(rig_close)                                                                             \
    struct rig name = {.folder = "/tmp/lcdd-test-XXXXXX"}; /* NOLINT(bugprone-macro-*) */          \
    rig_open(&(name), interval)

static void put(struct rig *rig, const char *json)
{
    rig->timeline.now = model_now;
    timeline_put(&rig->timeline, json);
    state_note_change(rig->state);
}

static unsigned attempts_after(struct rig *rig, double seconds)
{
    model_pass(rig->timeline.loop, seconds);
    return attempts;
}

static bool file_has_page(const struct rig *rig, const char *name)
{
    json_auto_t *saved = json_load_file(rig->path, 0, NULL);

    return json_object_get(json_object_get(saved, "pages"), name) != NULL;
}

TEST(a_burst_is_written_a_second_after_its_first_change)
{
    RIG(rig, 30);
    assert_int_equal(attempts_after(&rig, 1000), 0);
    put(&rig, "{'name': 'a', 'text': 'A'}");
    assert_int_equal(attempts_after(&rig, 0.9), 0);
    put(&rig, "{'name': 'b', 'text': 'B'}");
    assert_int_equal(attempts_after(&rig, 0.1), 1);
    assert_true(file_has_page(&rig, "b"));
    assert_int_equal(attempts_after(&rig, 1000), 1);
}

TEST(the_next_write_waits_for_the_interval)
{
    RIG(rig, 30);
    put(&rig, "{'name': 'a', 'text': 'A'}");
    assert_int_equal(attempts_after(&rig, 1), 1);
    put(&rig, "{'name': 'b', 'text': 'B'}");
    assert_int_equal(attempts_after(&rig, 29.9), 1);
    assert_int_equal(attempts_after(&rig, 0.1), 2);
}

TEST(a_write_that_fails_is_tried_again_each_interval_but_at_most_once_a_second)
{
    static const double cases[][2] = {{30, 30}, {0.01, 1}};

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        RIG(rig, cases[i][0]);

        disk_error = EIO;
        put(&rig, "{'name': 'a', 'text': 'A'}");
        assert_int_equal(attempts_after(&rig, 1), 1);
        assert_int_equal(attempts_after(&rig, cases[i][1] - 0.1), 1);
        disk_error = 0;
        assert_int_equal(attempts_after(&rig, 0.1), 2);
        assert_true(file_has_page(&rig, "a"));
        assert_int_equal(attempts_after(&rig, 1000), 2);
    }
}

TEST(a_clean_stop_writes_what_is_not_saved_yet_and_nothing_else)
{
    RIG(rig, 30);
    put(&rig, "{'name': 'a', 'text': 'A'}");
    stop(&rig);
    assert_true(file_has_page(&rig, "a"));
    start(&rig, 30);
    assert_int_equal(attempts_after(&rig, 1000), 1);
    stop(&rig);
    start(&rig, 30);
    assert_int_equal(attempts, 1);
}

TEST(of_the_messages_only_the_sticky_ones_are_kept)
{
    RIG(rig, 30);
    timeline_message(&rig.timeline, "{'text': 'Passing'}");
    timeline_message(&rig.timeline, "{'text': 'Sticky', 'sticky': true}");
    state_note_change(rig.state);
    stop(&rig);
    start(&rig, 30);
    assert_sees(&rig.timeline, 60, "Sticky");
}

/* Stops, puts `text` in the file's place, with that many zeros after it, and starts again. */
static void start_on(struct rig *rig, const char *text, off_t zeros)
{
    stop(rig);
    FILE *file = fopen(rig->path, "we");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
    assert_int_equal(truncate(rig->path, (off_t)strlen(text) + zeros), 0);
    start(rig, 30);
}

static bool take_copy(const struct rig *rig)
{
    char path[sizeof rig->path + 16];

    snprintf(path, sizeof path, "%s.damaged-1", rig->path);
    return unlink(path) == 0;
}

#define PARTLY_DAMAGED                                                                             \
    "{\"version\": 1, \"messages\": {}, \"glyphs\": {}, \"vars\": {}, "                            \
    "\"pages\": {\"bad\": {}, \"good\": {\"page\": {\"text\": \"Good\"}}}}"

TEST(a_file_that_is_damaged_in_part_is_copied_and_then_written_clean)
{
    RIG(rig, 30);
    start_on(&rig, PARTLY_DAMAGED, 0);
    assert_true(take_copy(&rig) && file_has_page(&rig, "bad"));
    model_pass(rig.timeline.loop, 1);
    assert_true(file_has_page(&rig, "good") && !file_has_page(&rig, "bad"));
}

TEST(a_damaged_file_that_cannot_be_copied_is_never_replaced)
{
    RIG(rig, 30);
    disk_error = ENOSPC;
    start_on(&rig, PARTLY_DAMAGED, 0);
    disk_error = 0;
    put(&rig, "{'name': 'new', 'text': 'New'}");
    model_pass(rig.timeline.loop, 1000);
    assert_sees(&rig.timeline, 10, "New Good");
    assert_true(file_has_page(&rig, "bad") && !take_copy(&rig));
}

TEST(a_file_larger_than_lcdd_writes_is_set_aside)
{
    RIG(rig, 30);
    start_on(&rig, "{}", (off_t)QUOTA_CONTENT_BYTES * 8);
    assert_true(take_copy(&rig));
    put(&rig, "{'name': 'new', 'text': 'New'}");
    model_pass(rig.timeline.loop, 1);
    assert_true(file_has_page(&rig, "new"));
}

static void close_and_read_log(struct rig *rig, char *said, size_t size)
{
    AUTO_CLOSE int log = memfd_create("log", MFD_CLOEXEC);
    AUTO_CLOSE int errors = dup(STDERR_FILENO);

    log_mute(false);
    dup2(log, STDERR_FILENO);
    state_close(TAKE_PTR(rig->state));
    dup2(errors, STDERR_FILENO);
    said[MAX(pread(log, said, size - 1, 0), 0)] = '\0';
}

TEST(a_stop_gives_up_on_a_disk_that_hangs_and_says_so)
{
    char said[256];
    RIG(rig, 30);

    put(&rig, "{'name': 'a', 'text': 'A'}");
    disk_is_stalled = true;
    model_wall_lag = 30;
    close_and_read_log(&rig, said, sizeof said);
    disk_is_stalled = false;
    model_wall_lag = 0;
    model_pass(rig.timeline.loop, 0);
    assert_non_null(strstr(said, "gave up waiting for"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_burst_is_written_a_second_after_its_first_change),
        cmocka_unit_test(the_next_write_waits_for_the_interval),
        cmocka_unit_test(a_write_that_fails_is_tried_again_each_interval_but_at_most_once_a_second),
        cmocka_unit_test(a_clean_stop_writes_what_is_not_saved_yet_and_nothing_else),
        cmocka_unit_test(of_the_messages_only_the_sticky_ones_are_kept),
        cmocka_unit_test(a_file_that_is_damaged_in_part_is_copied_and_then_written_clean),
        cmocka_unit_test(a_damaged_file_that_cannot_be_copied_is_never_replaced),
        cmocka_unit_test(a_file_larger_than_lcdd_writes_is_set_aside),
        cmocka_unit_test(a_stop_gives_up_on_a_disk_that_hangs_and_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
