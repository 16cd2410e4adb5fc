/* Dates and times. */
#pragma once
#define _TIME_H 1
#include <ctlfo/null.h>
#define CLOCKS_PER_SEC 1000000L
#define TIME_UTC 1
#define CLOCK_REALTIME 0
#define CLOCK_MONOTONIC 1
#define CLOCK_PROCESS_CPUTIME_ID 2
#define CLOCK_THREAD_CPUTIME_ID 3
typedef long clock_t, time_t;
typedef int clockid_t, pid_t;
struct timespec {
  time_t tv_sec;
  long tv_nsec;
};
struct tm {
  int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
  long tm_gmtoff;
  const char* tm_zone;
};
clock_t clock(void);
time_t time(time_t*), mktime(struct tm*);
double difftime(time_t, time_t);
struct tm *gmtime(const time_t*), *localtime(const time_t*);
char* ctime(const time_t*);
