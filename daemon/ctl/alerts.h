/* The table of `lcdctl list alerts`. */
#pragma once

#include <jansson.h>

#include "base/macro.h"

void print_alerts(json_t *reply);
