/* Reads and rewrites the configuration file for --setup. */
#pragma once

#include "setup/dialog.h"
#include "setup/wizard/draft.h"

/* Checks that the file can be rewritten, before any question is asked. Its size and ROM go into
 * `draft`, as the default answers. */
int settings_file_prepare(const char *path, struct draft *draft, struct problem *problem);

/* Replaces the file's `display` group with the draft, and says what was done. A file that was valid
 * stays valid. */
int settings_file_save(const char *path, const struct draft *draft, struct dialog *dialog);
