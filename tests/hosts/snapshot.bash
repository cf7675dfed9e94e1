# What several scripts use.

# needs TOOL...: skips the test unless they are all there.
needs() {
    for tool; do command -v "$tool" >/dev/null || { echo "$tool is missing" && exit 77; }; done
}

# snapshot FOLDER: commits the working tree, as it stands, to a new repository there.
snapshot() {
    git init -q "$1"
    git --git-dir="$1/.git" --work-tree=. add -A
    git -C "$1" -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm Snapshot
}
