/* Puts the code of a small run side by side. A worker starts with none of its code mapped, and each
 * 64 KiB that it touches costs a page fault, so a run must not pay for what lies in between. A name
 * that matches nothing does no harm. */
SECTIONS {
    .text.small_run : {
        */sandbox/zygote/*.o(.text .text.startup .rodata .rodata.*)
        */base/buffer.o(.text)
        */base/integer_text.o(.text .rodata .rodata.*)
        */base/utf8.o(.text)
        */interp/catalog.o(.text)
        */interp/core/*.o(.text .rodata .rodata.*)
        EXCLUDE_FILE(*/library/* */optimiser/*) */interp/jeru/*.o(.text .rodata .rodata.*)
        *libc.a:malloc.o(.text .rodata)
        *libc.a:syscall.o(.text)
        *libc.a:prctl.o(.text)
        *libc.a:read.o(.text)
        *libc.a:write.o(.text)
        *libc.a:close.o(.text)
        *libc.a:_exit.o(.text)
        EXCLUDE_FILE(*-rtm.o *-sse* *-ssse*) *libc.a:mem*.o(.text .text.*)
        EXCLUDE_FILE(*-rtm.o *-sse*) *libc.a:strlen*.o(.text .text.*)
    }
}
INSERT BEFORE .text;
