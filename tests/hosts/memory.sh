# Calls under a cap on the address space. The test needs Linux and glibc.
getconf GNU_LIBC_VERSION >/dev/null 2>&1 || { echo "glibc is missing" && exit 77; }
cc -std=c99 -O1 -Wall -Wextra -pedantic -Werror -Iinclude tests/c/memory.c -o "$WORK/memory" \
    -L"$RELEASE" -Wl,-rpath,"$RELEASE" -lfesra -lm
"$WORK/memory"
