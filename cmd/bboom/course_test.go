package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"bboom/internal/dev/corpus"
)

const course = "../../examples/"

// lessons returns the programs of the course, relative to its folder.
func lessons(t *testing.T) []string {
	t.Helper()
	paths, _ := filepath.Glob(course + "[0-9]*/*.bp")
	if len(paths) == 0 {
		t.Fatal("no lessons")
	}
	for i, path := range paths {
		paths[i] = filepath.ToSlash(path)[len(course):]
	}
	return paths
}

func TestCourse(t *testing.T) {
	for _, lesson := range lessons(t) {
		t.Run(lesson, func(t *testing.T) { corpus.CheckLesson(t, "bboom", course+lesson) })
	}
}

func TestCourseIndexListsEachLessonOnce(t *testing.T) {
	index, err := os.ReadFile(course + "README.md")
	if err != nil {
		t.Fatal(err)
	}
	var listed []string
	for _, link := range regexp.MustCompile(`\]\((\S+\.bp)\)`).FindAllSubmatch(index, -1) {
		listed = append(listed, string(link[1]))
	}
	slices.Sort(listed)
	if want := lessons(t); !slices.Equal(listed, want) {
		t.Errorf("the index lists\n%v\nand the lessons are\n%v", listed, want)
	}
}
