/* Reading and replacing whole files. */
#pragma once

#include <stddef.h>

/* Reads `path` into a new, NUL-terminated buffer; -EFBIG past `limit` bytes. `size` may be NULL. */
int file_read(const char *path, size_t limit, char **data, size_t *size);

/* Reads a short file of text, such as a token, in any encoding of decode.h; -EILSEQ if it is in
 * none. */
int file_read_secret(const char *path, char **text);

/* Replaces `path`, with mode 0600, so that a crash or a full disk leaves the old or the new file
 * whole. The new one is on the disk when this returns. */
int file_replace(const char *path, const char *data, size_t size);

/* The same, with the owner and the mode of the file `model`, which may be `path`. Where that does
 * not exist, the mode is 0644. */
int file_replace_like(const char *path, const char *data, size_t size, const char *model);

/* Makes the missing folders above `path`. */
int file_make_parents(const char *path);

/* Returns a new string: the target if `path` is a symbolic link, even a dangling one, and otherwise
 * `path`. NULL without memory. */
char *file_follow_links(const char *path);

/* The folder in an environment variable. As the XDG specification says, an empty or relative value
 * counts as unset (NULL). */
const char *folder_from(const char *variable);
