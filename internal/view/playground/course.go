package playground

import (
	"cmp"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"bboom/examples"
)

type chapter struct {
	Title   string   `json:"title"`
	Lessons []lesson `json:"lessons"`
}

type lesson struct {
	Path   string `json:"path"`
	Name   string `json:"name"`
	Source string `json:"source"`
}

// readCourse follows the order of the course's README, whose tables link to the programs. The tutorial's come last.
func readCourse() (course []chapter, err error) {
	readme, err := examples.Course.ReadFile("README.md")
	if err != nil {
		return nil, err
	}
	add := func(title string, paths []string) {
		c := chapter{Title: title}
		for _, file := range paths {
			source, unread := examples.Course.ReadFile(file)
			c.Lessons, err = append(c.Lessons, lesson{file, path.Base(file), string(source)}), cmp.Or(err, unread)
		}
		course = append(course, c)
	}
	link := regexp.MustCompile(`(?m)^\| \[[^]]*\]\(([^)]*\.bp)\)`)
	for section := range strings.SplitSeq(string(readme), "\n## ") {
		var paths []string
		for _, match := range link.FindAllStringSubmatch(section, -1) {
			paths = append(paths, match[1])
		}
		title, _, _ := strings.Cut(section, "\n")
		add(title, paths)
	}
	tutorial, _ := fs.Glob(examples.Course, "tutorial/*.bp") // the pattern is well formed
	add("The tutorial", tutorial)
	return slices.DeleteFunc(course, func(c chapter) bool { return c.Lessons == nil }), err
}
