/* The configuration: decoding, the pre-scan and the tables. The input is the file. */
#include <errno.h>

#include "config/settings.h"
#include "content/file_pages.h"
#include "content/glyphs.h"
#include "support.h"

static void fail_on_difference(UNUSED void *context, const char *key)
{
    fuzz_fail(__FILE__, __LINE__, key);
}

/* What --check passes must also start. The sources are left out, so that no command runs. */
static void require_usable(const struct settings *settings)
{
    struct size size = settings->display.size;
    CLEANUP(content_freep) struct content *content = fuzz_content_new(size);
    struct problem problem;

    REQUIRE(size.cols > 0 && size.cols <= FRAME_MAX_COLS);
    REQUIRE(size.rows > 0 && size.rows <= FRAME_MAX_ROWS);
    REQUIRE(glyphs_set_from_file(content, settings->glyphs, &problem) == 0);
    REQUIRE(file_pages_set(content, settings->pages, USEC_PER_SEC, &problem) == 0);
    require_composable(content, USEC_PER_SEC);
    settings_each_needing_restart(settings, settings, fail_on_difference, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct settings *settings;
    struct problem problem = {0};
    int r = settings_parse(&settings, data, size, "lcdd.conf", &problem);

    if (r < 0) {
        REQUIRE(r != -ENOMEM && after_prefix(problem.detail, "lcdd.conf"));
        require_explained(&problem);
        return 0;
    }
    require_usable(settings);
    settings_free(settings);
    return 0;
}
