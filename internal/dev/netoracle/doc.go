// Package netoracle tests the readers of .tts and .spec files, their lowering and their traces.
// It has a generator and an interpreter for each format, which follow the words of docs/foreign.md and share no code with the product.
package netoracle
