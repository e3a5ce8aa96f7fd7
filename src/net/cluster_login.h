/*
 * What a client says to a DX cluster: its call, and then commands, of which only BYE matters here.
 * Lines end in LF, CR LF or CR NUL, and a telnet program mixes its own negotiation in.
 */
#ifndef NET_CLUSTER_LOGIN_H
#define NET_CLUSTER_LOGIN_H

#include <stdbool.h>
#include <stddef.h>

enum { CLUSTER_WORD_SIZE = 17 };

typedef enum {
    TELNET_DATA,
    TELNET_COMMAND,
    TELNET_OPTION,
    TELNET_SUB,
    TELNET_SUB_COMMAND
} telnet_state;

/* Starts as all zeros. */
typedef struct {
    char call[CLUSTER_WORD_SIZE]; /* empty until it has logged in; letters, digits and "/-#" */
    bool is_leaving;

    telnet_state telnet;
    char word[CLUSTER_WORD_SIZE]; /* the first word of this line, in capitals */
    size_t length;
    bool word_ended;
} cluster_login;

void cluster_login_take(cluster_login *self, const void *bytes, size_t count);

#endif
