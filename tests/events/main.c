/* rtty-events runs the receiver on random scenes, so that scripts/events can compare two builds. */
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/options/option.h"
#include "events/run.h"

static const char usage[] =
    "Usage: rtty-events [-s SEED] [-n SCENES] [-l SCENE | -w SCENE]\n"
    "Gives a line for each run of the receiver: scene, kind, way, digest of the events, errors,\n"
    "characters sent, overs announced, and what the scene is. The defaults are seed 1 and 400.\n"
    "  -l  list the events of one scene\n"
    "  -w  write one scene as raw f32: 8000 Hz audio, or for the kind iq, I/Q at 12000 Hz\n";

static void run_every_way(uint64_t seed, unsigned number, FILE *listing)
{
    scene played = scene_draw(seed, number);
    for (way setting = 0; setting < WAYS; setting++) {
        if (!played.suits[setting])
            continue;
        const run_result result = run_scene(&played, setting, listing);
        printf("%u\t%s\t%s\t%016" PRIx64 "\t%zu\t%zu\t%zu\t%s\n", number, played.kind,
               way_names[setting], result.digest, result.errors, result.sent, result.overs,
               played.about);
    }
    scene_free(&played);
}

static void write_scene(uint64_t seed, unsigned number)
{
    scene played = scene_draw(seed, number);
    fwrite(played.audio.samples, (played.suits[BAND] ? 2 : 1) * sizeof(float), played.audio.count,
           stdout);
    scene_free(&played);
}

int main(int argc, char **argv)
{
    double seed = 1;
    double number = 400;
    int job = 'n';
    for (int letter = 0; (letter = getopt(argc, argv, "s:n:l:w:")) != -1;) {
        if (letter == '?' ||
            !parse_number("", optarg, 0, 1e9, letter == 's' ? &seed : &number, NULL)) {
            fputs(usage, stderr);
            return 2;
        }
        job = letter == 's' ? job : letter;
    }
    if (job == 'w')
        write_scene((uint64_t)seed, (unsigned)number);
    else if (job == 'l')
        run_every_way((uint64_t)seed, (unsigned)number, stdout);
    for (unsigned n = 0; job == 'n' && n < number; n++)
        run_every_way((uint64_t)seed, n, NULL);
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
