/* Experiments on what the datasheets leave open, for a controller that can be read. Each prints
 * lines of the report. It needs the controller in step and leaves it so, but overwrites its RAM. */
#pragma once

#include <stdio.h>

#include "panel/hd44780/controller.h"
#include "setup/selftest/tap.h"

void experiment_probe(struct controller *controller, struct tap *tap, FILE *out);
void experiment_resyncs(struct controller *controller, FILE *out);
void experiment_extra_nibble(struct controller *controller, FILE *out);
void experiment_shrinking_waits(struct controller *controller, FILE *out);

/* One pulse on four wires, as noise would make it. */
void send_stray_nibble(struct controller *controller, bool is_data, unsigned nibble);
