/* Read before every program: the predefined macros, and the names that need no header. */
#define __STDC__ 1
#define __STDC_VERSION__ 201710L
#define __STDC_HOSTED__ 1
#define __GNUC__ 12
#define __GNUC_MINOR__ 2
#define __GNUC_PATCHLEVEL__ 0
#define __linux__ 1
#define __unix__ 1
#define __ELF__ 1
#define __ORDER_LITTLE_ENDIAN__ 1234
#define __ORDER_BIG_ENDIAN__ 4321
#define __BYTE_ORDER__ __ORDER_LITTLE_ENDIAN__
#define __CHAR_BIT__ 8
#define __SCHAR_MAX__ 127
#define __SHRT_MAX__ 32767
#define __INT_MAX__ 2147483647
#define __LONG_LONG_MAX__ 9223372036854775807LL
#define __SIZEOF_SHORT__ 2
#define __SIZEOF_INT__ 4
#define __SIZEOF_LONG_LONG__ 8
#define __SIZEOF_FLOAT__ 4
#define __SIZEOF_DOUBLE__ 8
#define __SIZEOF_POINTER__ __SIZEOF_LONG__
#define __SIZEOF_SIZE_T__ __SIZEOF_LONG__
#define __DATE__ "Jan  1 1970"
#define __TIME__ "00:00:00"
#ifdef __LP64__
#define _LP64 1
#define __x86_64__ 1
#define __amd64__ 1
#define __SIZEOF_LONG__ 8
#define __SIZEOF_INT128__ 16
#define __LONG_MAX__ 9223372036854775807L
#define __SIZE_MAX__ 18446744073709551615UL
#define __PTRDIFF_MAX__ __LONG_MAX__
#define __PTRDIFF_TYPE__ long
#define __INT64_TYPE__ long
#define __WCHAR_TYPE__ int
#define __SIZE_TYPE__ unsigned long
#else
#define _ILP32 1
#define __i386__ 1
#define __SIZEOF_LONG__ 4
#define __LONG_MAX__ 2147483647L
#define __SIZE_MAX__ 4294967295U
#define __PTRDIFF_MAX__ __INT_MAX__
#define __PTRDIFF_TYPE__ int
#define __WCHAR_TYPE__ long
#define __INT64_TYPE__ long long
#define __SIZE_TYPE__ unsigned
#endif

/* A program may declare any of these names itself. */
typedef _Bool bool;
typedef signed char int8_t;
typedef short int16_t;
typedef int int32_t;
typedef __INT64_TYPE__ int64_t;
typedef unsigned char uint8_t;
typedef unsigned short uint16_t;
typedef unsigned uint32_t;
typedef unsigned __INT64_TYPE__ uint64_t;
typedef __SIZE_TYPE__ size_t;
typedef __PTRDIFF_TYPE__ ssize_t;
/* In a built-in header, an enumerator has the type of its value. */
enum {
  false = 0,
  true = 1,
  NULL = 0,
  EXIT_SUCCESS = 0,
  EXIT_FAILURE = 1,
  CHAR_BIT = 8,
  CHAR_MIN = -128,
  CHAR_MAX = 127,
  UCHAR_MAX = 255,
  SHRT_MIN = -32768,
  SHRT_MAX = 32767,
  USHRT_MAX = 65535,
  INT_MIN = -__INT_MAX__ - 1,
  INT_MAX = __INT_MAX__,
  UINT_MAX = ~0U,
  LONG_MIN = -__LONG_MAX__ - 1,
  LONG_MAX = __LONG_MAX__,
  ULONG_MAX = ~0UL
};
