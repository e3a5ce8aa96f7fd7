/* Runs a fuzz target on each file named, with any compiler and without libFuzzer. */
#include <sys/stat.h>

#include "fuzz/target.h"

static void replay(const char *path)
{
    puts(path);
    fflush(stdout);
    FILE *file = fopen(path, "rb");
    struct stat status;
    REQUIRE(file && fstat(fileno(file), &status) == 0);
    /* No byte to spare, so that a sanitizer sees a read past the end. */
    const size_t count = (size_t)status.st_size;
    uint8_t *bytes = malloc(count ? count : 1);
    REQUIRE(bytes && fread(bytes, 1, count, file) == count);
    fclose(file);
    LLVMFuzzerTestOneInput(bytes, count);
    free(bytes);
}

int main(int argc, char **argv)
{
    REQUIRE(argc > 1);
    for (int i = 1; i < argc; i++)
        replay(argv[i]);
    return EXIT_SUCCESS;
}
