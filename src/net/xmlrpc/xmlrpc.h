/*
 * XML-RPC: a request's body in, and the reply's out, by tables of methods.
 *
 * A signature is as fldigi writes them: the result's type, a colon, and the arguments' types, where
 * n is none, b boolean, i int, d double, s string, 6 base64, A array and S struct. Arguments are
 * checked against it before a method is called. Every server has system.listMethods and
 * system.multicall.
 */
#ifndef NET_XMLRPC_XMLRPC_H
#define NET_XMLRPC_XMLRPC_H

#include <stdbool.h>
#include <stdio.h>

#include "net/xmlrpc/xml_tree.h"

enum { RPC_MOST_ARGUMENTS = 2, RPC_MOST_BYTES = 16384, RPC_MOST_CALLS = 32 };

typedef struct {
    const char *name;
    const char *text; /* NULL for an int */
    int number;
} rpc_member;

typedef struct {
    double number;              /* of a boolean, an int or a double */
    const char *bytes;          /* of base64, or of a string, which is terminated */
    const char *const *strings; /* of an array */
    const rpc_member *members;  /* of a struct */
    size_t count;               /* the length of `bytes`, `strings` or `members` */
} rpc_value;

typedef struct {
    rpc_value arguments[RPC_MOST_ARGUMENTS];
    rpc_value result;          /* a string needs no count, and may be left NULL for an empty one */
    char room[RPC_MOST_BYTES]; /* storage for a result that a method has to build */
    rtty_error fault;
} rpc_call;

typedef struct {
    const char *name, *signature, *help;
    /* On false, `fault` says why. NULL does nothing, and gives an empty result. */
    bool (*run)(void *context, rpc_call *call);
} rpc_method;

typedef struct {
    const rpc_method *methods;
    size_t count;
} rpc_table;

/*
 * A method that has no `run`, and whose result is an array, lists the name, signature and help of
 * every method.
 */
typedef struct {
    const rpc_table *const *tables; /* ended by NULL */
    void *context;

    xml_tree request;
    rpc_call call;
    char decoded[RPC_MOST_BYTES];
} rpc_server;

/* Whatever the body, the reply is a well-formed result or fault. */
void rpc_answer(rpc_server *self, const char *body, size_t count, FILE *reply);

#endif
