/* Each inclusion looks at NDEBUG again. The function `assert` is built in. */
#undef assert
#ifdef NDEBUG
#define assert(...) ((void)0)
#else
#define assert(...) assert(__VA_ARGS__)
#endif
#define static_assert _Static_assert
