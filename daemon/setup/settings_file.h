/* The configuration file, as --setup finds it and leaves it. */
#pragma once

#include "setup/dialog.h"
#include "setup/draft.h"

/* Makes sure, before any question, that the file can be rewritten. Its size and ROM go into
 * `draft`, as the answers to suggest. */
int settings_file_prepare(const char *path, struct draft *draft, struct problem *problem);

/* Gives the file this `display` group, and says what was done. A file that was valid stays so. */
int settings_file_save(const char *path, const struct draft *draft, struct dialog *dialog);
