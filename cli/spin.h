#ifndef STRAKE_CLI_SPIN_H
#define STRAKE_CLI_SPIN_H

/* GNU OpenMP's threads spin for milliseconds at each barrier, which on a busy machine can cost a
 * hundred times the work. It reads its settings before main, so this starts the program again with
 * a short spin. It returns where the user has chosen otherwise, or that cannot be done. Call it
 * before MPI starts. */
void shorten_thread_spin(char **argv);

#endif
