//go:build !unix

package input

import "os"

func (s *Source) open(path Path, _ []byte) (err error) {
	s.file, err = os.Open(path.Name)
	return err
}
