/* The page that represents the open menu to the scheduler, and the timer that closes an unused
 * menu. Neither exists while no menu is open. */
#pragma once

#include "lcdproc/client.h"

/* Call after anything that may have changed the menus. */
void menu_page_update(struct clients *clients);
