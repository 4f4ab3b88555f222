//go:build !unix

package job

import "io/fs"

// inodeOf has nothing to give, and nothing is lost: here every file's status is read.
func inodeOf(fs.FileInfo) uint64 { return 0 }
