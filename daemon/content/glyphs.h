/* The glyphs that users define, for {icon:NAME}. */
#pragma once

#include <jansson.h>

#include "base/problem.h"
#include "content/edit.h"
#include "font/glyph.h"

struct user_glyph {
    char name[QUOTA_NAME_LENGTH + 1];
    struct glyph glyph;
    bool from_file;
};

/* An edit's value is the rows, as glyph_to_json() gives them. A glyph from the file is neither
 * replaced nor removed: -EPERM. */
extern const struct section_ops glyphs_section;

/* NULL past the last. */
const struct user_glyph *glyphs_at(const struct content *content, size_t index);
const struct user_glyph *glyphs_find(const struct content *content, const char *name);
int glyphs_get(const struct content *content, const char *name, const struct user_glyph **glyph,
               struct problem *problem);

/* Replaces the file's glyphs with `definitions` from the settings. */
int glyphs_set_from_file(struct content *content, json_t *definitions, struct problem *problem);

/* Adds a glyph from the state file, ignoring the limits so that nothing is lost. */
int glyphs_restore(struct content *content, const char *name, const struct glyph *glyph);

/* A glyph as the file and the API write it: `rows` is 7 or 8 strings of '#' and '.', or numbers
 * from 0 to 31. */
int glyph_from_json(struct glyph *glyph, const json_t *rows, struct problem *problem);
json_t *glyph_to_json(const struct glyph *glyph);
