/*
 * Just enough of a Kenwood TS-2000 (Hamlib's model 2014) on a pseudo-terminal to be keyed.
 * Prints the terminal's name, and then TX or RX for each such command.
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/numbers.h"

static void answer(int port, const char *command)
{
    static const char *const answers[] = {"ID019",
                                          "PS1",
                                          "AI0",
                                          "MD2",
                                          "FA00014080000",
                                          "FB00014080000",
                                          "IF00014080000     +000000000020000000"};
    if (strcmp(command, "TX") == 0 || strcmp(command, "RX") == 0)
        puts(command);
    for (size_t i = 0; i < COUNT_OF(answers); i++)
        if (strlen(command) == 2 && strncmp(command, answers[i], 2) == 0)
            dprintf(port, "%s;", answers[i]);
}

int main(void)
{
    const int port = posix_openpt(O_RDWR | O_NOCTTY);
    /* The far end is held open, so that the port outlives each program that uses it. */
    if (port < 0 || grantpt(port) != 0 || unlockpt(port) != 0 ||
        open(ptsname(port), O_RDWR | O_NOCTTY) < 0)
        return 1;
    setvbuf(stdout, NULL, _IOLBF, 0);
    puts(ptsname(port));

    char command[64];
    size_t length = 0;
    while (read(port, &command[length], 1) == 1) {
        if (command[length] == ';') {
            command[length] = '\0';
            answer(port, command);
            length = 0;
        } else if (length + 1 < sizeof command) {
            length++;
        }
    }
    return 0;
}
