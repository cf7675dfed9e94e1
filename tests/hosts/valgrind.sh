# The C tests under valgrind, which also sees the library's own reads, writes and leaks. Two run at once.
# memory.c caps the address space, which leaves valgrind none.
. tests/hosts/snapshot.bash
needs valgrind
check() {
    cc -std=c99 -g -Wall -Wextra -pedantic -Werror -Iinclude "tests/c/$1.c" -o "$WORK/$1" \
        -L"$RELEASE" -Wl,-rpath,"$RELEASE" -lfesra -lm -pthread &&
        valgrind -q --error-exitcode=1 --leak-check=full --errors-for-leak-kinds=definite,indirect "$WORK/$1" "${@:2}"
}
export -f check
{
    echo random_calls 0 15
    basename -s .c tests/c/*.c | grep -vx 'random_calls\|memory'
} | xargs -P 2 -L 1 bash -c 'check "$@"' -
