/*
 * libmicrohttpd, loaded only when a server is wanted. Were it linked, the TLS libraries behind it
 * would add milliseconds to every run of every command.
 */
#ifndef NET_XMLRPC_MICROHTTPD_H
#define NET_XMLRPC_MICROHTTPD_H

#include <microhttpd.h>
#include <stdbool.h>

#include "rtty/error.h"

/* Each is the library's function of that name with MHD_ before it. */
typedef struct {
    __typeof__(MHD_start_daemon) *start_daemon;
    __typeof__(MHD_run_wait) *run_wait;
    __typeof__(MHD_stop_daemon) *stop_daemon;
    __typeof__(MHD_get_connection_info) *get_connection_info;
    __typeof__(MHD_get_connection_values) *get_connection_values;
    __typeof__(MHD_create_response_from_buffer) *create_response_from_buffer;
    __typeof__(MHD_add_response_header) *add_response_header;
    __typeof__(MHD_queue_response) *queue_response;
    __typeof__(MHD_destroy_response) *destroy_response;
} microhttpd_calls;

bool microhttpd_load(microhttpd_calls *calls, rtty_error *error);

#endif
