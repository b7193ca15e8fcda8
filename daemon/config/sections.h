/* The parts of the file. Each has its keys, and a step that runs once all keys are read: it fills
 * in the defaults that depend on other settings and refuses what does not fit together. `group` is
 * that part of the file, or NULL when it is absent. */
#pragma once

#include "config/settings.h"
#include "config/types.h"

enum { HIGHEST_GPIO_LINE = 65535 };

/* The offsets of display_keys, backlight_keys and the lists count from struct settings. */
extern const struct key alert_keys[], display_keys[], http_keys[], socket_keys[], state_keys[],
    lcdproc_keys[], mqtt_keys[], backlight_keys[], lcdproc_client_keys[];
extern const struct key_type type_buttons, type_sources, type_glyphs, type_pages;

void display_prepare(struct settings *settings);
int display_finish(struct settings *settings, json_t *group, struct problem *problem);
int lcdproc_client_finish(struct settings *settings, json_t *group, struct problem *problem);
int http_finish(struct settings *settings, json_t *group, struct problem *problem);
int socket_finish(struct settings *settings, json_t *group, struct problem *problem);
int state_finish(struct settings *settings, json_t *group, struct problem *problem);
int lcdproc_finish(struct settings *settings, json_t *group, struct problem *problem);
int mqtt_finish(struct settings *settings, json_t *group, struct problem *problem);
int buttons_finish(struct settings *settings, json_t *group, struct problem *problem);
int sources_finish(struct settings *settings, json_t *group, struct problem *problem);

/* For the `check` of a source's topic. */
int check_topic_filter(const char *text, struct problem *problem);
