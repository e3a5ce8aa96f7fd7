#include "net/xmlrpc/microhttpd.h"

#include "base/error.h"
#include "sys/loader.h"

#define FIND(name) loader_find(library, "MHD_" #name, &calls->name)

bool microhttpd_load(microhttpd_calls *calls, rtty_error *error)
{
    void *library = loader_open(RTTY_MICROHTTPD_FILE, RTTY_MICROHTTPD_FOLDER);
    if (library && FIND(start_daemon) && FIND(run_wait) && FIND(stop_daemon) &&
        FIND(get_connection_info) && FIND(get_connection_values) &&
        FIND(create_response_from_buffer) && FIND(add_response_header) && FIND(queue_response) &&
        FIND(destroy_response))
        return true;
    return failure(error, "cannot load libmicrohttpd (%.300s): install it to serve a logger",
                   loader_fault());
}
