package finding

import (
	"regexp"
	"strings"
)

// This file turns the title of a row, which says what an implementation has to do, into the opposite.

var (
	// contrast ends a claim with what it rules out.
	contrast = regexp.MustCompile(`, (and )?not .*`)
	// secondClaim goes on with another verb, and otherClaim may.
	secondClaim = regexp.MustCompile(`^(.*?), and (?:then )?((?:does not|still|[a-z-]{2,}[^isu]s|is|has)(?: .*)?)$`)
	otherClaim  = regexp.MustCompile(`^\S+,|(,| and| or| but)( \w+ly)? ([a-z-]{2,}[^isu]s|is|has|may|not|no|only|then|so)\b`)
	// denial is a word that makes a claim negative, unless it is in a subclause.
	denial    = regexp.MustCompile(`^[^,]*?\b(no more|no longer|nothing|nobody|none|no)\b`)
	subclause = regexp.MustCompile(`\b(that|which|whose|when|while|if|until|unless|since|once|for|with|after|before|although|though)\b`)
)

// Deny denies one claim, or each of two. It only quotes a title that it cannot be sure to take apart.
func Deny(title string) string {
	claims := []string{contrast.ReplaceAllString(title, "")}
	if m := secondClaim.FindStringSubmatch(claims[0]); m != nil {
		claims = m[1:]
	}
	for i, claim := range claims {
		if otherClaim.MatchString(claim) {
			return "breaks the rule that it " + title
		}
		claims[i] = strings.TrimSpace(denyOne(claim))
	}
	return strings.Join(claims, ", or ")
}

func denyOne(claim string) string {
	verb, rest, _ := strings.Cut(claim, " ")
	second, afterIt, _ := strings.Cut(rest, " ")
	switch m := denial.FindStringSubmatchIndex(claim); {
	case verb == "does" && second == "not":
		verb, rest, _ = strings.Cut(afterIt, " ")
		return thirdPerson(verb) + " " + rest
	case second == "not":
		return verb + " " + afterIt
	case verb == "never":
		return rest
	case verb == "cannot":
		return "can " + rest
	case m != nil && !subclause.MatchString(claim[:m[2]]):
		return claim[:m[2]] + affirm(claim[m[2]:m[3]], claim[m[3]:])
	case verb == "is":
		return "is not " + rest
	case verb == "can":
		return "cannot " + rest
	case verb == "only":
		return "does more than " + infinitive(second) + " " + afterIt
	case verb == "still":
		return "no longer " + rest
	default:
		return "does not " + infinitive(verb) + " " + rest
	}
}

func affirm(word, rest string) string {
	noun, _, _ := strings.Cut(strings.TrimSpace(rest)+" ", " ")
	switch {
	case word != "no":
		return map[string]string{"no more": "more", "no longer": "still", "nothing": "something", "nobody": "somebody", "none": "some"}[word] + rest
	case noun == "other":
		return "an" + rest[1:]
	case noun == "data" || (strings.HasSuffix(noun, "s") && !strings.HasSuffix(noun, "ss")):
		return rest[1:]
	case strings.ContainsAny(rest[1:2], "aeiouAEIO") || strings.HasPrefix(noun, "Up"):
		return "an" + rest
	}
	return "a" + rest
}

var endsInHiss = regexp.MustCompile(`(ss|sh|[^a]ch|tach|x|o)$`)

func infinitive(verb string) string {
	stem := strings.TrimSuffix(verb, "es")
	switch {
	case verb == "has":
		return "have"
	case strings.HasSuffix(verb, "ies"):
		return strings.TrimSuffix(verb, "ies") + "y"
	case stem != verb && endsInHiss.MatchString(stem):
		return stem
	}
	return strings.TrimSuffix(verb, "s")
}

func thirdPerson(verb string) string {
	switch {
	case verb == "have":
		return "has"
	case endsInHiss.MatchString(verb):
		return verb + "es"
	case strings.HasSuffix(verb, "y") && !strings.HasSuffix(verb, "ay"):
		return strings.TrimSuffix(verb, "y") + "ies"
	}
	return verb + "s"
}
