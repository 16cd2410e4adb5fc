/* Classes of characters, in the "C" locale. */
#pragma once
#define _CTYPE_H 1
int isalnum(int), isalpha(int), isblank(int), iscntrl(int), isdigit(int), isgraph(int), islower(int), isprint(int),
    ispunct(int), isspace(int), isupper(int), isxdigit(int), isascii(int), toascii(int), tolower(int), toupper(int);
