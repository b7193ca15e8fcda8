/* The display as one Home Assistant device, in the form that version 2024.12 introduced. */
#pragma once

#include "api/mqtt/link.h"

/* Retained, so Home Assistant finds it whenever it starts. */
void discovery_publish(struct link *link, const struct mqtt_settings *settings, struct size size,
                       struct lamp lamp);
