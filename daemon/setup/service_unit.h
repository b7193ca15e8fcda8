/* lcdd.service, which must keep off the bus while --setup is on it. */
#pragma once

#include "setup/dialog.h"

struct service_unit {
    bool exists;
    bool stopped_service, stopped_socket; /* by us */
};

/* Asks to stop it if it runs. Its socket goes too, since any client would start it again. */
int service_unit_make_way(struct service_unit *unit, struct dialog *dialog);

/* Starts what was stopped, and nothing else. */
void service_unit_put_back(struct service_unit *unit, struct dialog *dialog);

/* Offers to start it with the new settings. */
int service_unit_offer_start(struct service_unit *unit, struct dialog *dialog);
