// Package examples puts the Boolean programs of this folder into the playground.
package examples

import "embed"

// Course has README.md and the programs that it lists. Which those are may change from release to release.
//
//go:embed README.md */*.bp
var Course embed.FS
