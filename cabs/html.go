package cabs

func (r *Result) HTML() ([]byte, error) { return nil, nil }
