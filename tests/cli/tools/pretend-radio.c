/*
 * Just enough of a Kenwood on a pseudo-terminal to be keyed. The argument is its answer to ID:
 * ID019 for a TS-2000 (Hamlib's model 2014), or ID021 for a TS-590S (2031).
 * Prints the terminal's name, and then each command to transmit or receive.
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/numbers.h"
#include "sys/clock.h"

static void answer(int port, const char *identity, const char *command)
{
    const char *const answers[] = {identity,        "FV1.04",
                                   "PS1",           "AI0",
                                   "KS020",         "DA0",
                                   "MD2",           "FA00014080000",
                                   "FB00014080000", "IF00014080000     +000000000020000000"};
    if (strncmp(command, "TX", 2) == 0 || strcmp(command, "RX") == 0)
        puts(command);
    for (size_t i = 0; i < COUNT_OF(answers); i++)
        if (strlen(command) == 2 && strncmp(command, answers[i], 2) == 0)
            dprintf(port, "%s;", answers[i]);
}

int main(int argc, char **argv)
{
    const int port = posix_openpt(O_RDWR | O_NOCTTY);
    if (argc != 2 || port < 0 || grantpt(port) != 0 || unlockpt(port) != 0)
        return 1;
    setvbuf(stdout, NULL, _IOLBF, 0);
    puts(ptsname(port));

    char command[64];
    size_t length = 0;
    for (;;) {
        /* Reading fails between one program's closing of the port and the next one's opening. */
        if (read(port, &command[length], 1) != 1) {
            sleep_until_s(monotonic_s() + 0.005);
        } else if (command[length] == ';') {
            command[length] = '\0';
            answer(port, argv[1], command);
            length = 0;
        } else if (length + 1 < sizeof command) {
            length++;
        }
    }
}
