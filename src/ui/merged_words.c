#include "ui/merged_words.h"

#include <math.h>

#include "ui/json.h"

/* The merger ignores some rare causes of error, so a higher probability would not be honest. */
#define MAX_PROBABILITY 0.999

bool merged_words_take_line(merger *from, char line[MERGED_LINE_BYTES], double *start_s)
{
    char *end = line;
    for (merged_word next; merger_next(from, &next);) {
        if (end == line)
            *start_s = next.start_s;
        end += sprintf(end, "{%s} ", next.word.text);
    }
    if (end > line)
        end[-1] = '\n';
    return end > line;
}

void merged_words_print_fields(FILE *out, const repeated_word *word)
{
    json_print_text_field(out, "repeat", word->text);
    json_print_field(out, "copies", word->copies, 0);
    json_print_field(out, "probability", fmin(word->probability, MAX_PROBABILITY), 3);
}
