#include "values/variable.h"

#include <errno.h>

#include "base/quota.h"
#include "base/words.h"
#include "values/reading.h"

int variable_check(const char *name, const json_t *value, struct problem *problem)
{
    char buffer[FIGURE_TEXT_SIZE];
    const char *text = reading_scalar_text(value, buffer);

    if (name_check(name, name, problem) < 0)
        return -EINVAL;
    if (value && !text)
        return problem_set(problem, EINVAL, name, "a variable is a string, a number or a boolean");
    if (text && count_characters(text, strlen(text)) > QUOTA_ROW_CHARACTERS)
        return problem_set(problem, E2BIG, name, "a variable is limited to %d characters",
                           QUOTA_ROW_CHARACTERS);
    return 0;
}
