/* Form bodies, URL-encoded or multipart, into fields. */
#pragma once

#include <microhttpd.h>

#include "api/request.h"

/* Sets `request->form`, which the caller releases, if the body can be read as a form of the type
 * that it declares. curl gives the URL-encoded type to any text, so only a multipart body that
 * cannot be read is an error. */
int form_read(struct MHD_Connection *handle, struct request *request, struct problem *problem);
