// Package direct makes the system calls for local files and directories, on Linux without telling the scheduler.
//
// Told of a call that lasts over 20 µs, the scheduler hands the processor to another thread, and in a tree
// those wake-ups cost a tenth of the time. The price is that a thread which waits for the disk keeps its processor.
package direct
