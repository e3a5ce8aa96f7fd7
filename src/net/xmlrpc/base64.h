/* Bytes as XML-RPC carries them (RFC 4648). */
#ifndef NET_XMLRPC_BASE64_H
#define NET_XMLRPC_BASE64_H

#include <stdbool.h>
#include <stdio.h>

void base64_write(FILE *out, const char *bytes, size_t count);
/* Passes over white space. False if `text` is not base64, or its bytes need more than `room`. */
bool base64_read(const char *text, char *bytes, size_t room, size_t *count);

#endif
