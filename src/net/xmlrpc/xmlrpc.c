#include "net/xmlrpc/xmlrpc.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/numbers.h"
#include "code/utf8.h"
#include "net/xmlrpc/base64.h"

static const char MULTICALL[] = "system.multicall";
static const rpc_method list_methods = {"system.listMethods", "A:n", "", NULL};

static bool is_named(const xml_element *element, const char *name)
{
    return element && strcmp(element->name, name) == 0;
}

/* A value with no tag inside it is a string. NULL if `value` is something else. */
static const char *string_in(const xml_element *value)
{
    const xml_element *holder = value && is_named(value->child, "string") ? value->child : value;
    return holder && !holder->child ? holder->text : NULL;
}

static bool read_number(const xml_element *tag, bool is_whole, double *number)
{
    if (!is_named(tag, "int") && !is_named(tag, "i4") && !is_named(tag, "i8") &&
        !is_named(tag, "double") && !is_named(tag, "boolean"))
        return false;
    char *end = NULL;
    *number = strtod(tag->text, &end);
    return end > tag->text && end[strspn(end, " \t\r\n")] == '\0' && isfinite(*number) &&
           (!is_whole || (*number == floor(*number) && fabs(*number) <= INT32_MAX));
}

static bool read_argument(rpc_server *self, char type, const xml_element *value, rpc_value *out)
{
    if (!is_named(value, "value"))
        return false;
    switch (type) {
    case 's':
        out->bytes = string_in(value);
        out->count = out->bytes ? strlen(out->bytes) : 0;
        return out->bytes != NULL;
    case '6':
        out->bytes = self->decoded;
        return is_named(value->child, "base64") &&
               base64_read(value->child->text, self->decoded, sizeof self->decoded, &out->count);
    case 'A':
        return is_named(value->child, "array");
    case 'b':
        return read_number(value->child, true, &out->number) &&
               (out->number == 0 || out->number == 1);
    default:
        return read_number(value->child, type == 'i', &out->number);
    }
}

/* A plain call wraps each of its values in a <param>, and one within a multicall does not. */
static const xml_element *unwrapped(const xml_element *item)
{
    return is_named(item, "param") ? item->child : item;
}

static bool read_arguments(rpc_server *self, const rpc_method *method, const xml_element *list)
{
    const char *type = strchr(method->signature, ':') + 1;
    type += *type == 'n';
    const xml_element *item = list ? list->child : NULL;
    for (rpc_value *out = self->call.arguments; *type && item; type++, item = item->next)
        if (!read_argument(self, *type, unwrapped(item), out++))
            break;
    return (!*type && !item) ||
           refuse(&self->call.fault, "wrong arguments: %s is %s", method->name, method->signature);
}

/* The method at an index that runs through all the tables in turn. NULL beyond the last. */
static const rpc_method *method_at(const rpc_server *self, size_t place)
{
    for (const rpc_table *const *table = self->tables; *table; place -= (*table++)->count)
        if (place < (*table)->count)
            return &(*table)->methods[place];
    return NULL;
}

static const rpc_method *method_named(const rpc_server *self, const char *name)
{
    const rpc_method *method = &list_methods;
    for (size_t i = 0; method && strcmp(name, method->name) != 0; i++)
        method = method_at(self, i);
    return method;
}

/* Gives the method, whose result is in self->call; or NULL after a fault. */
static const rpc_method *call_method(rpc_server *self, const char *name, const xml_element *list)
{
    rpc_call *call = &self->call;
    call->result = (rpc_value){0};
    const rpc_method *method = method_named(self, name);
    if (!method) {
        refuse(&call->fault, "there is no method '%.60s': see %s", name, list_methods.name);
        return NULL;
    }
    const bool done =
        read_arguments(self, method, list) && (!method->run || method->run(self->context, call));
    return done ? method : NULL;
}

/* Writes no <string> tag, since CQRLOG takes all that lies within <value> for the string. */
static void write_string(FILE *out, const char *text)
{
    fputs("<value>", out);
    for (; text && *text; text++) {
        const char *entity = *text == '<'   ? "&lt;"
                             : *text == '>' ? "&gt;"
                             : *text == '&' ? "&amp;"
                                            : NULL;
        if (entity)
            fputs(entity, out);
        else
            fputc(*text, out);
    }
    fputs("</value>", out);
}

static void write_int(FILE *out, double number)
{
    fprintf(out, "<value><i4>%.0f</i4></value>", number);
}

static void write_struct(FILE *out, const rpc_member *members, size_t count)
{
    fputs("<value><struct>", out);
    for (const rpc_member *each = members; each < members + count; each++) {
        fprintf(out, "<member><name>%s</name>", each->name);
        if (each->text)
            write_string(out, each->text);
        else
            write_int(out, each->number);
        fputs("</member>", out);
    }
    fputs("</struct></value>", out);
}

static void write_items(const rpc_server *self, const rpc_method *method, FILE *out)
{
    const rpc_value *result = &self->call.result;
    for (size_t i = 0; i < result->count; i++)
        write_string(out, result->strings[i]);
    const rpc_method *each;
    for (size_t i = 0; !method->run && (each = method_at(self, i)); i++) {
        const rpc_member about[] = {
            {"name", each->name, 0}, {"signature", each->signature, 0}, {"help", each->help, 0}};
        if (method == &list_methods)
            write_string(out, each->name);
        else
            write_struct(out, about, COUNT_OF(about));
    }
    if (method == &list_methods) {
        write_string(out, list_methods.name);
        write_string(out, MULTICALL);
    }
}

#define ARRAY_OPENS "<value><array><data>"
#define ARRAY_CLOSES "</data></array></value>"

static void write_result(const rpc_server *self, const rpc_method *method, FILE *out)
{
    const rpc_value *result = &self->call.result;
    switch (*method->signature) {
    case 'i':
        write_int(out, result->number);
        break;
    case 'b':
        fprintf(out, "<value><boolean>%d</boolean></value>", result->number != 0);
        break;
    case 'S':
        write_struct(out, result->members, result->count);
        break;
    case 'd':
        fprintf(out, "<value><double>%f</double></value>", result->number);
        break;
    case '6':
        fputs("<value><base64>", out);
        base64_write(out, result->bytes, result->count);
        fputs("</base64></value>", out);
        break;
    case 'A':
        fputs(ARRAY_OPENS, out);
        write_items(self, method, out);
        fputs(ARRAY_CLOSES, out);
        break;
    default:
        write_string(out, result->bytes);
    }
}

static void write_fault(rpc_server *self, FILE *out)
{
    utf8_make_printable(self->call.fault.message); /* it may quote half of a character */
    const rpc_member fault[] = {{"faultCode", NULL, -1},
                                {"faultString", self->call.fault.message, 0}};
    write_struct(out, fault, COUNT_OF(fault));
}

static const xml_element *items_in(const xml_element *value)
{
    return xml_child(xml_child(value, "array"), "data");
}

static const xml_element *member_of(const xml_element *value, const char *name)
{
    const xml_element *fields = xml_child(value, "struct");
    for (const xml_element *each = fields ? fields->child : NULL; each; each = each->next) {
        const xml_element *label = xml_child(each, "name");
        if (label && strcmp(label->text, name) == 0)
            return xml_child(each, "value");
    }
    return NULL;
}

/* The calls of a multicall; NULL after a fault. Each may key a radio, so they must be few. */
static const xml_element *calls_in(rpc_server *self, const xml_element *list)
{
    const xml_element *calls = items_in(xml_child(xml_child(list, "param"), "value"));
    size_t count = 0;
    for (const xml_element *each = calls ? calls->child : NULL; each; each = each->next)
        count++;
    if (calls && count <= RPC_MOST_CALLS)
        return calls;
    refuse(&self->call.fault, "%s takes an array of up to %d calls", MULTICALL, RPC_MOST_CALLS);
    return NULL;
}

static void call_each(rpc_server *self, const xml_element *calls, FILE *out)
{
    fputs(ARRAY_OPENS, out);
    for (const xml_element *each = calls->child; each; each = each->next) {
        const char *name = string_in(member_of(each, "methodName"));
        const rpc_method *method =
            call_method(self, name ? name : "", items_in(member_of(each, "params")));
        if (method) {
            fputs(ARRAY_OPENS, out);
            write_result(self, method, out);
            fputs(ARRAY_CLOSES, out);
        } else {
            write_fault(self, out);
        }
    }
    fputs(ARRAY_CLOSES, out);
}

void rpc_answer(rpc_server *self, const char *body, size_t count, FILE *reply)
{
    const xml_element *root = xml_tree_read(&self->request, body, count, &self->call.fault);
    const xml_element *name = is_named(root, "methodCall") ? xml_child(root, "methodName") : NULL;
    const xml_element *calls = NULL;
    const rpc_method *method = NULL;
    if (name && strcmp(name->text, MULTICALL) == 0)
        calls = calls_in(self, xml_child(root, "params"));
    else if (name)
        method = call_method(self, name->text, xml_child(root, "params"));
    else if (root)
        refuse(&self->call.fault, "this is no call: send a methodCall with a methodName");

    fputs("<?xml version=\"1.0\"?>\n<methodResponse>", reply);
    fputs(calls || method ? "<params><param>" : "<fault>", reply);
    if (calls)
        call_each(self, calls, reply);
    else if (method)
        write_result(self, method, reply);
    else
        write_fault(self, reply);
    fputs(calls || method ? "</param></params>" : "</fault>", reply);
    fputs("</methodResponse>\n", reply);
}
