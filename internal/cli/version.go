package cli

import "runtime/debug"

// release is set by the linker in release builds.
var release string

// Version returns the line that --version prints for a command.
func Version(command string) string {
	version := release
	if info, ok := debug.ReadBuildInfo(); version == "" && ok {
		version = info.Main.Version
	}
	if version == "" {
		version = "(devel)"
	}
	return command + " (Kleene) " + version + "\n"
}
