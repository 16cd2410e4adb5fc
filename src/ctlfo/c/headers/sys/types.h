/* The types of POSIX. */
#pragma once
#define _SYS_TYPES_H 1
typedef long clock_t, time_t, off_t, suseconds_t;
typedef int pid_t, clockid_t, key_t;
typedef unsigned uid_t, gid_t, id_t, mode_t, useconds_t, uint, u_int;
typedef unsigned char u_char;
typedef unsigned short ushort, u_short;
typedef unsigned long ulong, u_long;
typedef uint8_t u_int8_t;
typedef uint16_t u_int16_t;
typedef uint32_t u_int32_t;
typedef uint64_t u_int64_t;
#define LITTLE_ENDIAN 1234
#define BIG_ENDIAN 4321
#define BYTE_ORDER LITTLE_ENDIAN
