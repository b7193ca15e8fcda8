/* What datasheets leave open, tried on a controller that can be read. Each prints lines of the
 * report, needs the controller in step, and leaves it so. Its contents are lost. */
#pragma once

#include <stdio.h>

#include "panel/hd44780/controller.h"
#include "setup/tap.h"

void experiment_probe(struct controller *controller, struct tap *tap, FILE *out);
void experiment_resyncs(struct controller *controller, FILE *out);
void experiment_extra_nibble(struct controller *controller, FILE *out);
void experiment_shrinking_waits(struct controller *controller, FILE *out);

/* One pulse on four wires, as noise would make it. */
void send_stray_nibble(struct controller *controller, bool is_data, unsigned nibble);
