#include "code/omissions.h"

#include <stdio.h>

#include "code/utf8.h"

void omissions_add(omissions *list, uint32_t character)
{
    list->count++;
    list->has_unreadable = list->has_unreadable || character == UNICODE_UNREADABLE;
    for (size_t i = 0; i < list->kind_count; i++)
        if (list->kinds[i] == character)
            return;
    if (list->kind_count < OMISSIONS_NAMED)
        list->kinds[list->kind_count++] = character;
    else
        list->more_kinds = true;
}

const char *omissions_describe(omissions *list)
{
    if (list->count == 0)
        return NULL;
    char names[OMISSIONS_NAMED * sizeof " U+10FFFF"] = "";
    size_t length = 0;
    for (size_t i = 0; i < list->kind_count; i++) {
        names[length++] = ' ';
        if (unicode_is_control(list->kinds[i]))
            length += (size_t)snprintf(names + length, sizeof names - length, "U+%04X",
                                       (unsigned)list->kinds[i]);
        else
            length += utf8_encode(list->kinds[i], names + length);
    }
    snprintf(list->line, sizeof list->line, "left out %llu character%s that the code lacks:%s%s%s",
             (unsigned long long)list->count, list->count == 1 ? "" : "s", names,
             list->more_kinds ? " and others" : "",
             list->has_unreadable ? "; the text's encoding is unknown: convert it to UTF-8" : "");
    return list->line;
}
