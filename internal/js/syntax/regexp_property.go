package syntax

import "strings"

// These are the names that ECMA-262 allows in \p{...}, each with its aliases and between spaces.
// They are matched exactly, without Unicode's loose rules for case and underscores.
const (
	generalCategories = " C Other Cc Control cntrl Cf Format Cn Unassigned Co Private_Use Cs Surrogate" +
		" L Letter LC Cased_Letter Ll Lowercase_Letter Lm Modifier_Letter Lo Other_Letter Lt Titlecase_Letter Lu Uppercase_Letter" +
		" M Mark Combining_Mark Mc Spacing_Mark Me Enclosing_Mark Mn Nonspacing_Mark" +
		" N Number Nd Decimal_Number digit Nl Letter_Number No Other_Number" +
		" P Punctuation punct Pc Connector_Punctuation Pd Dash_Punctuation Pe Close_Punctuation Pf Final_Punctuation" +
		" Pi Initial_Punctuation Po Other_Punctuation Ps Open_Punctuation" +
		" S Symbol Sc Currency_Symbol Sk Modifier_Symbol Sm Math_Symbol So Other_Symbol" +
		" Z Separator Zl Line_Separator Zp Paragraph_Separator Zs Space_Separator "

	binaryProperties = " ASCII ASCII_Hex_Digit AHex Alphabetic Alpha Any Assigned Bidi_Control Bidi_C Bidi_Mirrored Bidi_M" +
		" Case_Ignorable CI Cased Changes_When_Casefolded CWCF Changes_When_Casemapped CWCM Changes_When_Lowercased CWL" +
		" Changes_When_NFKC_Casefolded CWKCF Changes_When_Titlecased CWT Changes_When_Uppercased CWU" +
		" Dash Default_Ignorable_Code_Point DI Deprecated Dep Diacritic Dia" +
		" Emoji Emoji_Component EComp Emoji_Modifier EMod Emoji_Modifier_Base EBase Emoji_Presentation EPres" +
		" Extended_Pictographic ExtPict Extender Ext Grapheme_Base Gr_Base Grapheme_Extend Gr_Ext Hex_Digit Hex" +
		" IDS_Binary_Operator IDSB IDS_Trinary_Operator IDST ID_Continue IDC ID_Start IDS Ideographic Ideo" +
		" Join_Control Join_C Logical_Order_Exception LOE Lowercase Lower Math Noncharacter_Code_Point NChar" +
		" Pattern_Syntax Pat_Syn Pattern_White_Space Pat_WS Quotation_Mark QMark Radical Regional_Indicator RI" +
		" Sentence_Terminal STerm Soft_Dotted SD Terminal_Punctuation Term Unified_Ideograph UIdeo Uppercase Upper" +
		" Variation_Selector VS White_Space WSpace space XID_Continue XIDC XID_Start XIDS "

	stringProperties = " Basic_Emoji Emoji_Keycap_Sequence RGI_Emoji RGI_Emoji_Flag_Sequence RGI_Emoji_Modifier_Sequence" +
		" RGI_Emoji_Tag_Sequence RGI_Emoji_ZWJ_Sequence "
)

func listsName(list, name string) bool {
	return !strings.Contains(name, " ") && strings.Contains(list, " "+name+" ")
}

func isStringProperty(text string) bool { return listsName(stringProperties, text) }

// isCharacterProperty reports whether text may stand in \p{...} with the flag u.
func isCharacterProperty(text string) bool {
	switch name, value, hasValue := strings.Cut(text, "="); {
	case !hasValue:
		return listsName(generalCategories, name) || listsName(binaryProperties, name)
	case name == "General_Category", name == "gc":
		return listsName(generalCategories, value)
	case name == "Script", name == "sc", name == "Script_Extensions", name == "scx":
		return looksLikeScript(value)
	}
	return false
}

// looksLikeScript matches Greek and Old_Italic. Each version of Unicode adds scripts, so a list
// would soon refuse what engines accept.
func looksLikeScript(name string) bool {
	for i := range len(name) {
		if !isWordByte[name[i]] || name[i] == '$' {
			return false
		}
	}
	return name != "" && name[0]-'A' < 26
}
