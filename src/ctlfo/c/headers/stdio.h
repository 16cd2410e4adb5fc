/* Input and output. */
#pragma once
#define _STDIO_H 1
#include <ctlfo/null.h>
#include <ctlfo/seek.h>
#define EOF (-1)
#define BUFSIZ 8192
#define FILENAME_MAX 4096
#define FOPEN_MAX 16
#define L_tmpnam 20
#define TMP_MAX 238328
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2
#define stdin stdin
#define stdout stdout
#define stderr stderr
typedef struct _IO_FILE FILE;
typedef struct {
  long __position;
  int __state[2];
} fpos_t;
typedef long off_t;
extern FILE *stdin, *stdout, *stderr;
int printf(const char*, ...), fprintf(FILE*, const char*, ...), sprintf(char*, const char*, ...),
    snprintf(char*, size_t, const char*, ...);
int scanf(const char*, ...), fscanf(FILE*, const char*, ...), sscanf(const char*, const char*, ...);
int getchar(void), getc(FILE*), fgetc(FILE*), putchar(int), putc(int, FILE*), fputc(int, FILE*), puts(const char*),
    fputs(const char*, FILE*), fflush(FILE*), fclose(FILE*);
FILE* fopen(const char*, const char*);
char* fgets(char*, int, FILE*);
size_t fread(void*, size_t, size_t, FILE*), fwrite(const void*, size_t, size_t, FILE*);
long ftell(FILE*);
void perror(const char*);
