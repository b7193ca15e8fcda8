/* The page that stands for the open menu before the scheduler, and the timer that closes it.
 * Neither exists while the menus are closed. */
#pragma once

#include "lcdproc/client.h"

/* Call after anything that may have changed the menus. */
void menu_page_update(struct clients *clients);
