// Command site writes the playground as a static site. It needs only Go, and a clone of the project to run in.
package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"bboom/internal/cli"
	"bboom/internal/view/playground"
)

// moduleFile is compressed already, since many hosts would send WebAssembly as it is.
const moduleFile = "bboom.wasm.gz"

func main() {
	setup := playground.Setup{Module: moduleFile, Limits: playground.UsualLimits}
	command := &cobra.Command{
		Use:   "site FOLDER",
		Short: "Write the playground as a static site",
		Args:  cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			size, err := write(command.Context(), args[0], setup)
			if err == nil {
				fmt.Fprintf(command.OutOrStdout(), "wrote %s to %s; put that folder on any web server\n", humanize.Bytes(size), args[0])
			}
			return err
		},
	}
	command.Flags().Var(&setup.Limits.Time, "timeout", "a check answers unknown after this time")
	command.Flags().Var(&setup.Limits.Memory, "max-memory", "a check answers unknown at this size")
	os.Exit(int(cli.Run(command)))
}

func write(ctx context.Context, folder string, setup playground.Setup) (size uint64, err error) {
	files, err := setup.Files()
	if err != nil {
		return 0, err
	}
	if err := refuseOthers(folder); err != nil {
		return 0, err
	}
	built, err := build(ctx)
	if err != nil {
		return 0, err
	}
	maps.Copy(files, built)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return 0, err
	}
	for _, name := range slices.Sorted(maps.Keys(files)) { // the module comes first, so that a second try knows the folder
		if err := cli.WriteFile(filepath.Join(folder, name), files[name]); err != nil {
			return 0, err
		}
		size += uint64(len(files[name]))
	}
	return size, nil
}

// refuseOthers keeps somebody's own index.html from being replaced. A folder with only hidden files, such as .git, is empty enough.
func refuseOthers(folder string) error {
	entries, err := os.ReadDir(folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	isOurs := func(entry fs.DirEntry) bool { return entry.Name() == moduleFile }
	isVisible := func(entry fs.DirEntry) bool { return entry.Name()[0] != '.' }
	if slices.ContainsFunc(entries, isVisible) && !slices.ContainsFunc(entries, isOurs) {
		return fmt.Errorf("%s has files that are not a playground's; give a new or an empty folder", folder)
	}
	return nil
}
