/*
 * What holds for the whole library: its version, how its structs grow, and the rules for threads.
 *
 * Structs. Each one that a caller fills in starts with its own size, and has an initialiser named
 * ..._DEFAULTS. Later releases only append fields, and give them their defaults when the size
 * shows that the caller was built without them. For languages that cannot read a C macro, a
 * function named ..._defaults() does the same. Tell it the size of the struct as you declared it,
 * and it writes no further.
 *
 * Threads. Objects share nothing, so any number may be created, used and destroyed in different
 * threads at once. One object must be in only one call at a time, but may pass between threads.
 * A callback runs in the caller's thread, within the call that caused it. It must not destroy its
 * own object, or push, pull, advance or finish it. Only a band receiver starts threads of its own,
 * and only if it is asked to. They work within a push or a finish, and block all POSIX signals.
 *
 * FFTW. Creating or destroying a receiver or a tape keyer uses FFTW's single-precision planner, of
 * which a process has only one. A band receiver may use it in any call. As it is loaded, the
 * library has FFTW lock that planner, so the host may make and destroy plans of its own in any
 * thread. That lock cannot help with these:
 *  - Do not load the library while another thread is planning.
 *  - Do not call fftwf_cleanup() while any of those objects exists.
 *  - Do not import or forget wisdom during a call that may use the planner. A host that links
 *    FFTW's OpenMP library, whose lock does nothing, must not plan then either.
 */
#ifndef RTTY_LIBRARY_H
#define RTTY_LIBRARY_H

#ifdef __cplusplus
extern "C" {
#endif

/* The release that is running, as "MAJOR.MINOR.PATCH". It may be later than these headers. */
const char *rtty_version(void);

#ifdef __cplusplus
}
#endif

#endif
