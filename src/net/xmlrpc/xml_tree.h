/*
 * A small XML document as a tree, read by expat into fixed room. A document type is refused, so
 * there are no entities to expand or fetch but XML's own five.
 */
#ifndef NET_XMLRPC_XML_TREE_H
#define NET_XMLRPC_XML_TREE_H

#include <stddef.h>

#include "rtty/error.h"

typedef struct xml_element {
    const char *name;
    const char *text; /* in UTF-8; empty if it has a child */
    struct xml_element *parent, *child, *next;
} xml_element;

enum { XML_MOST_ELEMENTS = 1024, XML_TEXT_BYTES = 49152 };

typedef struct {
    xml_element elements[XML_MOST_ELEMENTS];
    char text[XML_TEXT_BYTES];
} xml_tree;

/* Gives the root, which lies in `tree`; or NULL. */
const xml_element *xml_tree_read(xml_tree *tree, const char *bytes, size_t count,
                                 rtty_error *error);
/* The first child of that name. NULL if there is none, or no parent. */
const xml_element *xml_child(const xml_element *parent, const char *name);

#endif
