#include "dsp/planner.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>

/*
 * A process has one FFTW planner, which a host program may be using too. FFTW's own lock must be
 * in place before any thread plans, or that thread would release a lock that it never took.
 */
__attribute__((constructor)) static void make_planner_thread_safe(void)
{
    fftwf_make_planner_thread_safe();
}

/*
 * A host may link FFTW's OpenMP library, which has no lock. This mutex still keeps our own threads
 * from planning at once.
 */
static pthread_mutex_t planner_lock = PTHREAD_MUTEX_INITIALIZER;

/* Ample for the planner's own tables, and for a plan's twiddle factors and buffers. */
enum { PLANNER_BYTES = 1 << 19, PLAN_BYTES_A_POINT = 16 };

/* FFTW aborts the process if it runs out of memory, so it is not asked unless there is room. */
static bool has_room_to_plan(size_t size)
{
    void *volatile room = malloc(PLANNER_BYTES + size * PLAN_BYTES_A_POINT);
    const bool has_room = room != NULL;
    free(room);
    return has_room;
}

fftwf_plan plan_from_real(size_t size, float *in, float complex *out)
{
    pthread_mutex_lock(&planner_lock);
    fftwf_plan plan =
        has_room_to_plan(size) ? fftwf_plan_dft_r2c_1d((int)size, in, out, FFTW_ESTIMATE) : NULL;
    pthread_mutex_unlock(&planner_lock);
    return plan;
}

fftwf_plan plan_to_real(size_t size, float complex *in, float *out)
{
    pthread_mutex_lock(&planner_lock);
    fftwf_plan plan =
        has_room_to_plan(size) ? fftwf_plan_dft_c2r_1d((int)size, in, out, FFTW_ESTIMATE) : NULL;
    pthread_mutex_unlock(&planner_lock);
    return plan;
}

fftwf_plan plan_forward(size_t size, float complex *in, float complex *out)
{
    pthread_mutex_lock(&planner_lock);
    fftwf_plan plan = has_room_to_plan(size)
                          ? fftwf_plan_dft_1d((int)size, in, out, FFTW_FORWARD, FFTW_ESTIMATE)
                          : NULL;
    pthread_mutex_unlock(&planner_lock);
    return plan;
}

void plan_destroy(fftwf_plan plan)
{
    if (!plan)
        return;
    pthread_mutex_lock(&planner_lock);
    fftwf_destroy_plan(plan);
    pthread_mutex_unlock(&planner_lock);
}
