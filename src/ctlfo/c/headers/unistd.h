/* The system calls of POSIX. */
#pragma once
#define _UNISTD_H 1
#include <ctlfo/null.h>
#include <ctlfo/seek.h>
#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define F_OK 0
#define X_OK 1
#define W_OK 2
#define R_OK 4
#define _POSIX_VERSION 200809L
typedef long off_t;
typedef int pid_t;
typedef unsigned uid_t, gid_t, useconds_t, socklen_t;
typedef __PTRDIFF_TYPE__ intptr_t;
extern char* optarg;
ssize_t read(int, void*, size_t), write(int, const void*, size_t);
unsigned sleep(unsigned);
int usleep(useconds_t), close(int);
pid_t fork(void), getpid(void);
void _exit(int);
