#include "cw/fist/code_tree.h"

#include <math.h>

#include "code/morse.h"

/* The prior weight of each sort of sign, relative to a letter of four elements. */
#define SHORTER_LETTER 1.8F /* a factor for each element less, since common letters are short */
#define FIGURE 0.6F
#define OTHER_SIGN 0.12F
#define NO_SIGN 0.3F /* shared by all the patterns of one length that are not signs */

enum { LONGEST_LETTER = 4, LONGEST_SIGN = 9 };

unsigned code_tree_child(unsigned node, bool dash)
{
    return node == CODE_TOO_LONG || 2 * node >= CODE_NODES ? CODE_TOO_LONG : 2 * node + dash;
}

const char *code_tree_text(unsigned node)
{
    char pattern[LONGEST_SIGN + 1] = "";
    char *first = pattern + LONGEST_SIGN;
    for (; node > CODE_ROOT; node /= 2)
        *--first = node % 2 ? '-' : '.';
    return morse_text(first);
}

static float prior_weight(unsigned node)
{
    const int length = ilogb(node);
    const char sign = *code_tree_text(node);
    if (sign >= 'A' && sign <= 'Z')
        return powf(SHORTER_LETTER, (float)(LONGEST_LETTER - length));
    if (sign >= '0' && sign <= '9')
        return FIGURE;
    return sign == '*' ? ldexpf(NO_SIGN, -length) : OTHER_SIGN;
}

void code_tree_init(code_tree *self)
{
    /* The total weight of all the signs that start with each node's pattern. */
    float total[CODE_NODES] = {[CODE_TOO_LONG] = ldexpf(NO_SIGN, -LONGEST_SIGN)};
    for (unsigned node = CODE_NODES - 1; node >= CODE_ROOT; node--) {
        const float dot = total[code_tree_child(node, false)];
        const float dash = total[code_tree_child(node, true)];
        const float end = node == CODE_ROOT ? 0 : prior_weight(node);
        total[node] = dot + dash + end;
        self->forks[node] = (code_fork){{-logf(dot / total[node]), -logf(dash / total[node])},
                                        -logf(end / total[node])};
    }
    self->forks[CODE_TOO_LONG] = (code_fork){{logf(3), logf(3)}, logf(3)};
}
