#include "net/xmlrpc/xml_tree.h"

#include <expat.h>
#include <limits.h>
#include <string.h>

#include "base/error.h"

typedef struct {
    XML_Parser parser;
    xml_tree *tree;
    size_t elements, text_bytes;
    xml_element *open;
    xml_element *closed; /* the last child of `open` so far */
    const char *fault;
} xml_reader;

static const char TOO_BIG[] = "it holds too much";

/* Expat may call a handler or two after it is told to stop, so each checks `fault`. */
static void stop(xml_reader *self, const char *fault)
{
    self->fault = fault;
    XML_StopParser(self->parser, XML_FALSE);
}

/* Copies text into the tree, with a terminator. To extend a string, on_text() overwrites that. */
static const char *keep(xml_reader *self, const char *bytes, size_t count)
{
    if (count + 1 > XML_TEXT_BYTES - self->text_bytes) {
        stop(self, TOO_BIG);
        return "";
    }
    char *kept = self->tree->text + self->text_bytes;
    memcpy(kept, bytes, count);
    kept[count] = '\0';
    self->text_bytes += count + 1;
    return kept;
}

static void on_start(void *context, const char *name, const char **attributes)
{
    (void)attributes;
    xml_reader *self = context;
    if (self->elements == XML_MOST_ELEMENTS)
        stop(self, TOO_BIG);
    if (self->fault)
        return;
    xml_element *element = &self->tree->elements[self->elements++];
    *element = (xml_element){keep(self, name, strlen(name)), "", self->open, NULL, NULL};
    if (self->closed) {
        self->closed->next = element;
    } else if (self->open) {
        self->open->child = element;
        self->open->text = "";
    }
    self->open = element;
    self->closed = NULL;
}

static void on_end(void *context, const char *name)
{
    (void)name;
    xml_reader *self = context;
    if (self->fault)
        return;
    self->closed = self->open;
    self->open = self->open->parent;
}

static void on_text(void *context, const char *bytes, int count)
{
    xml_reader *self = context;
    if (self->fault || self->open->child)
        return;
    const bool continues = *self->open->text != '\0';
    self->text_bytes -= continues;
    const char *kept = keep(self, bytes, (size_t)count);
    if (!continues)
        self->open->text = kept;
}

static void on_document_type(void *context, const char *name, const char *system_id,
                             const char *public_id, int has_subset)
{
    (void)name;
    (void)system_id;
    (void)public_id;
    (void)has_subset;
    stop(context, "a DOCTYPE is not allowed");
}

static const char *find(const char *from, const char *end, const char *wanted)
{
    const size_t length = strlen(wanted);
    for (; (size_t)(end - from) >= length; from++)
        if (memcmp(from, wanted, length) == 0)
            return from;
    return NULL;
}

/* fldigi's client library puts <?clientid="NAME"?> before the call. That is no XML, so skip it. */
static bool parse(XML_Parser parser, const char *bytes, const char *end)
{
    const char *root = find(bytes, end, "<methodCall");
    const char *opens = root ? find(bytes, root, "<?clientid=") : NULL;
    const char *closes = opens ? find(opens, root, "?>") : NULL;
    if (closes) {
        if (XML_Parse(parser, bytes, (int)(opens - bytes), XML_FALSE) != XML_STATUS_OK)
            return false;
        bytes = closes + strlen("?>");
    }
    return XML_Parse(parser, bytes, (int)(end - bytes), XML_TRUE) == XML_STATUS_OK;
}

const xml_element *xml_tree_read(xml_tree *tree, const char *bytes, size_t count, rtty_error *error)
{
    xml_reader reader = {.parser = XML_ParserCreate(NULL), .tree = tree};
    if (!reader.parser) {
        out_of_memory(error);
        return NULL;
    }
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, on_start, on_end);
    XML_SetCharacterDataHandler(reader.parser, on_text);
    XML_SetStartDoctypeDeclHandler(reader.parser, on_document_type);
    if (count > INT_MAX)
        reader.fault = TOO_BIG;
    else if (!parse(reader.parser, bytes, bytes + count) && !reader.fault)
        reader.fault = XML_ErrorString(XML_GetErrorCode(reader.parser));
    XML_ParserFree(reader.parser);
    if (!reader.fault)
        return tree->elements;
    refuse(error, "cannot read the XML: %s", reader.fault);
    return NULL;
}

const xml_element *xml_child(const xml_element *parent, const char *name)
{
    const xml_element *child = parent ? parent->child : NULL;
    while (child && strcmp(child->name, name) != 0)
        child = child->next;
    return child;
}
