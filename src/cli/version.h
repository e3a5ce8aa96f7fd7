#ifndef CLI_VERSION_H
#define CLI_VERSION_H

void print_version(void);

#endif
