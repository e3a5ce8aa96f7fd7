/* A last action for a program that a signal is ending, such as restoring the user's terminal. */
#ifndef SYS_FATAL_SIGNAL_H
#define SYS_FATAL_SIGNAL_H

/*
 * `clean_up` runs at a crash, at any other catchable signal that kills, and in die_by_signal(). It
 * must be safe in a signal handler. There is only one, and NULL removes it.
 */
void at_fatal_signal(void (*clean_up)(void));

/* Ends the program as that signal would if nothing caught it. Safe in a signal handler. */
void die_by_signal(int number);

#endif
