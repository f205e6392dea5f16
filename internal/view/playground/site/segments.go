package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
)

// The bytes of WebAssembly's binary format that matter here.
const (
	headerSize    = 8
	dataSectionID = 11
	i32Const      = 0x41
	end           = 0x0b
)

var errLayout = errors.New("the module is not laid out as Go's linker used to")

// joinSegments rewrites a module's data as one segment. Go's linker leaves out each run of zeros, which makes up to
// 100,000 segments, and their addresses compress far worse than the zeros do.
func joinSegments(module []byte) ([]byte, error) {
	if len(module) < headerSize {
		return nil, errLayout
	}
	joined, sections := bytes.Clone(module[:headerSize]), bytes.NewBuffer(module[headerSize:])
	for sections.Len() > 0 {
		id, _ := sections.ReadByte() // there is one
		content, err := sized(sections)
		if err == nil && id == dataSectionID {
			content, err = oneSegment(bytes.NewBuffer(content))
		}
		if err != nil {
			return nil, err
		}
		joined = appendSized(append(joined, id), content)
	}
	return joined, nil
}

// oneSegment takes segments at constant addresses. The joined one starts at address 0.
func oneSegment(section *bytes.Buffer) ([]byte, error) {
	count, err := binary.ReadUvarint(section)
	if err != nil {
		return nil, err
	}
	var memory []byte
	for range count {
		opening := section.Next(2)
		address, unread := binary.ReadUvarint(section) // it is signed, but never negative
		closing := section.Next(1)
		data, err := sized(section)
		if unread != nil || err != nil || !bytes.Equal(opening, []byte{0, i32Const}) || !bytes.Equal(closing, []byte{end}) {
			return nil, errLayout
		}
		memory = append(memory, make([]byte, max(int(address)+len(data)-len(memory), 0))...)
		copy(memory[address:], data)
	}
	return appendSized([]byte{1, 0, i32Const, 0, end}, memory), nil
}

func sized(from *bytes.Buffer) ([]byte, error) {
	size, err := binary.ReadUvarint(from)
	if err != nil || size > uint64(from.Len()) {
		return nil, io.ErrUnexpectedEOF
	}
	return from.Next(int(size)), nil
}

func appendSized(to, content []byte) []byte {
	return append(binary.AppendUvarint(to, uint64(len(content))), content...)
}
