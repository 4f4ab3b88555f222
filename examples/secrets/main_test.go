package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"
)

func TestScan(t *testing.T) {
	// The samples are made up, and joined here so that no scanner takes this file for a leak.
	key := "AKIA" + strings.Repeat("Q7", 8)
	token := "eyJ" + strings.Repeat("a", 12)
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, fstest.MapFS{
		".git/config": {Data: []byte(key)},
		"clean.go":    {Data: []byte(`password := os.Getenv("PASSWORD") // ` + key + "X\nsecret = \"${FROM_THE_VAULT}\"")},
		"deploy/env":  {Data: []byte("DB_PASSWORD = '" + "correct-horse-battery'\r\n\r\nurl=postgres://app:" + "hunter22@db.example\r\nid=" + key)},
		"id":          {Data: []byte("-----BEGIN RSA " + "PRIVATE KEY-----\nghp_" + strings.Repeat("x", 36) + "\n" + token + "." + token + "." + token + token)},
		"wide.txt":    {Data: []byte("\xff\xfe" + strings.Join(strings.Split("\n"+key, ""), "\x00") + "\x00")},
	}))
	t.Chdir(dir)
	var out strings.Builder
	found, err := scan(&out, []string{"missing", "."})
	require.ErrorIs(t, err, fs.ErrNotExist)
	require.Equal(t, 7, found)
	require.Equal(t, `deploy/env:1: assigned secret: corr…
deploy/env:3: password in a URL: hunt…
deploy/env:4: cloud access key: AKIA…
id:1: private key: ----…
id:2: forge token: ghp_…
id:3: web token: eyJa…
wide.txt:2: cloud access key: AKIA…
`, filepath.ToSlash(out.String()))
}
